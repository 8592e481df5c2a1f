# Four modules of tcllib, in their pure-Tcl forms: loading them, then JSON, CSV, a checksum and Markdown.
foreach name {json csv crc32 Markdown} { package require $name }
for {set i 0} {$i < 3000} {incr i} {
    lappend records "{\"id\": $i, \"name\": \"item, $i\", \"tags\": \[\"a\", \"b\"\], \"price\": [expr {$i * 0.25}]}"
}
foreach record [json::json2dict "\[[join $records ,]\]"] { append table [csv::join [dict values $record]] \n }
foreach line [split [string trim $table] \n] {
    lassign [csv::split $line] id name tags price
    if {$id < 600} { append page "## $name\n\nIt costs *$price*, see \[the list\](#$id).\n\n" }
}
puts "tcllib [crc::crc32 $table] [crc::crc32 [Markdown::convert $page]]"
