# usage: specc --help | awk -v version=V -v docdir=D -f manual.awk - specc.1.in
# Prints the manual page: the template, with the help text at @COMMANDS@ and @OPTIONS@.

function escaped(text) {
    gsub(/\\/, "\\e", text)
    gsub(/-/, "\\-", text)
    return (text ~ /^[.']/ ? "\\&" : "") text "\n"
}

function entry(term, meaning) {
    return ".TP\n.B " escaped(term) (meaning == "" ? "" : escaped(meaning))
}

# The meaning starts after two spaces, or at the first word in lower case.
function option(line) {
    if (!match(line, /  +| [a-z][a-z]*[ ,:]/))
        return entry(line, "")
    return entry(substr(line, 1, RSTART - 1), trimmed(substr(line, RSTART)))
}

function command(line) {
    if (!match(line, /  +| [a-z][a-z]* [a-z]/))
        return entry(line, "")
    return entry(substr(line, 1, RSTART - 1), trimmed(substr(line, RSTART)))
}

function trimmed(text) {
    sub(/^(usage:)? */, "", text)
    return text
}

FNR == NR && /^Exit status:/ {
    part = "STATUS"
    sub(/^Exit status: */, "")
}

FNR == NR {
    part = part == "" ? "COMMANDS" : part
    line = trimmed($0)
    if (line == "" && part == "COMMANDS")
        part = "OPTIONS"
    else if (line == "")
        next
    else if (part == "COMMANDS" && line ~ /^specc /)
        filling[part] = filling[part] command(line)
    else if (part == "OPTIONS" && /^  -/)
        filling[part] = filling[part] option(line)
    else
        filling[part] = filling[part] (part == "OPTIONS" && /^[^ ]/ ? ".PP\n" : "") escaped(line)
    next
}

/^@[A-Z]*@$/ {
    printf "%s", filling[substr($0, 2, length($0) - 2)]
    next
}

{
    gsub(/@VERSION@/, version)
    gsub(/@DOCDIR@/, docdir)
    print
}

END {
    exit filling["OPTIONS"] == ""
}
