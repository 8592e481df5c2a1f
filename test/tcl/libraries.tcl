# Varied packages of tcllib. The expected output is tclsh's.
proc show {package script} {
    package require $package
    puts "$package: [uplevel #0 $script]"
}
show math::bigfloat { math::bigfloat::tostr [math::bigfloat::sqrt [math::bigfloat::fromstr 2.00000000000000000000000]] }
show math::statistics { math::statistics::basic-stats {1 2 3 4.5 9} }
show math::linearalgebra { math::linearalgebra::solveGauss {{2.0 1.0} {1.0 3.0}} {3.0 5.0} }
show struct::graph {
    struct::graph g; g node insert a b c; g arc insert a b; g arc insert b c
    g walk a -command {apply {{action graph node} {lappend ::walked $node}}}; set walked
}
show struct::tree { struct::tree t; t insert root end x y; t insert x end z; list [t depth z] [t children root] [t size] }
show struct::set { lsort [struct::set union {a b} {b c}] }
show yaml { yaml::yaml2dict "a: 1\nb:\n  - x\n  - y: \"q\"\n" }
show huddle { huddle jsondump [huddle create k [huddle list 1 2]] "" "" }
show uri { lsort -stride 2 [uri::split http://user@example.org:8080/a/b?c=d#e] }
show textutil::adjust { textutil::adjust::adjust "the quick brown fox jumps over the lazy dog" -length 16 }
show aes { binary encode hex [aes::aes -mode ecb -dir encrypt -key [string repeat k 16] [string repeat d 16]] }
show sha256 { sha2::sha256 -hex kornvm }
show base32 { base32::encode "Tcl in the shell" }
show cmdline { set words {-v -n 3 rest}; lsort -stride 2 [cmdline::getoptions words {{v verbose} {n.arg 1 count}}] }
show fileutil { fileutil::writeFile note "a\nb\n"; list [fileutil::cat note] [fileutil::fileType note] [fileutil::grep b note] }
show Markdown { Markdown::convert "# Title\n\nSome *text* and `code`.\n\n- one\n- two" }
show htmlparse { htmlparse::parse -cmd {lappend ::tags} {<p class=x>Hi <b>there</b></p>}; set tags }
show mime { set part [mime::initialize -canonical text/plain -string hello]; mime::getbody $part }
show generator { generator define upTo n { for {set i 1} {$i <= $n} {incr i} { generator yield $i } }; generator to list [upTo 4] }
show oo::util { oo::class create Tool { classmethod make {} { return made } }; Tool make }
show units { units::convert "1.5 mile" meter }
show pt::peg::from::peg { pt::peg::from::peg convert {PEG sum (Sum) Sum <- [0-9]+ ('+' [0-9]+)* ; END;} }
show tcl::chan::string { gets [tcl::chan::string "first\nsecond"] }
show tar { file mkdir box; fileutil::writeFile box/f x; tar::create box.tar box; tar::contents box.tar }
show clock::iso8601 { clock::iso8601::parse_time 2020-02-29T12:30:00Z }
show coroutine { coroutine::util create apply {{} { coroutine::util after 1; set ::woken yes }}; vwait woken; set woken }
