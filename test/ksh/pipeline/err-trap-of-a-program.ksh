trap 'print failed' ERR
print a | grep b    # expect: failed
print done          # expect: done
