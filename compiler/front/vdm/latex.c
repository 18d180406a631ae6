/* Finds the VDM-SL in a LaTeX document. As in VDMJ, text counts from the start of the file and from
 * each \begin{vdm_al}, up to a line that is plainly LaTeX. */
#include "compiler/front/vdm/reader.h"

static bool starts_with(const char *line, const char *start) {
    return strncmp(line, start, strlen(start)) == 0;
}

static bool starts_prose(const char *line) {
    static const char *const starts[] = {
        "%", "\\end{vdm_al}", "\\section", "\\subsection", "\\subsubsection", "\\document"};
    for (size_t i = 0; i < COUNT_OF(starts); i++)
        if (*line == *starts[i] && starts_with(line, starts[i]))
            return true;
    return false;
}

const char *vdm_without_latex(Arena *arena, const Source *source) {
    static const char opening[] = "\\begin{vdm_al}";
    /* Elsewhere a line with `%` is a mistake, and should not hide the rest of the file. */
    if (strstr(source->text, opening) == NULL && strstr(source->text, "\\document") == NULL &&
        strstr(source->text, "\\section") == NULL)
        return source->text;
    char *text = arena_copy(arena, source->text, source->length + 1);
    bool in_prose = false;
    EACH (i, source->line_starts) {
        uint32_t start = source->line_starts.items[i];
        bool is_last = i + 1 == source->line_starts.count;
        uint32_t end = is_last ? source->length : source->line_starts.items[i + 1] - 1;
        const char *line = text + start + strspn(text + start, " \t");
        bool opens = starts_with(line, opening);
        in_prose = !opens && (in_prose || starts_prose(line));
        if (in_prose || opens)
            memset(text + start, ' ', end - start);
    }
    return text;
}
