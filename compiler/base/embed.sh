#!/bin/sh
# usage: embed.sh ROOT FILE...
# Prints C that defines embedded_files (embedded.h). Each file is in the present folder or in ROOT.
set -eu
root=$1
shift

echo '#include "compiler/base/embedded.h"'
number=0
for file; do
    number=$((number + 1))
    test -r "$file" || file=$root/$file
    test -r "$file"
    echo "static const unsigned char file${number}[] = {"
    od -An -v -tu1 "$file" | sed 's/[0-9][0-9]*/&,/g'
    echo '0};'
done

echo 'const EmbeddedFile embedded_files[] = {'
number=0
for file; do
    number=$((number + 1))
    echo "    {\"$file\", file$number, sizeof file$number - 1},"
done
echo '    {0, 0, 0}};'
