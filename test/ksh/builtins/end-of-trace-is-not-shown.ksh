exec 2>&1
set -x
set -- a    # expect: + set -- a
set +x
set -x
set +o xtrace
