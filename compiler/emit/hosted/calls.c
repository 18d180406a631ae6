/* The functions that carry a call from C to the machine, and from the machine to C. */
#include "compiler/emit/hosted/hosted.h"

static const char *c_datum(const Hosted *h, const IrType *type, const char *value) {
    CForm form = c_form(h, type);
    return arena_format(h->e->arena, "{%s, .%s = %s%s}", form.kind, form.member,
                        *form.member == 'p' ? "(void *)" : "", value);
}

void write_export(const Hosted *h, Writer *out, size_t index) {
    const Entry *entry = &h->exports.items[index];
    const IrSignature *signature = entry->signature;
    SpText data = {0};
    write_line(out, "%s {",
               export_head(h, entry, arena_format(h->e->arena, "struct %s", h->instance)));
    EACH (i, signature->parameters)
        sp_text_format(&data, "%s%s", i > 0 ? ", " : "",
                       c_datum(h, signature->parameters.items[i], entry->parameters[i]));
    if (data.length > 0)
        write_line(out, "SpDatum arguments[] = {%s};", arena_take(h->e->arena, &data));
    CForm form = signature->result != NULL ? c_form(h, signature->result) : (CForm){0};
    if (signature->result != NULL)
        write_line(out, "SpDatum answer = {.form = result != NULL ? %s : SP_HOST_NOTHING};",
                   form.kind);
    else
        write_line(out, "SpDatum answer = {.form = SP_HOST_NOTHING};");
    write_line(out, "int status = sp_host_call((SpHost *)m, &steps[%zu], %s, &answer);",
               entry->step, signature->parameters.count > 0 ? "arguments" : "NULL");
    if (signature->result != NULL) {
        write_line(out, "if (result != NULL)");
        write_line(out, "    *result = (%s)answer.%s;", form.out,
                   *form.member == 's' ? "pointer" : form.member);
    }
    write_line(out, "return (%s_status)status;", h->name);
    write_line(out, "}");
    write_blank(out);
}

/* Returns the arguments of the call, each after ", ". */
static const char *write_lending(const Hosted *h, Writer *out, const Entry *entry) {
    IrTypes types = entry->signature->parameters;
    SpText arguments = {0};
    if (types.count == 0)
        write_line(out, "(void)arguments;");
    EACH (i, types) {
        CForm form = c_form(h, types.items[i]);
        const char *type = *form.member == 'p' ? form.out : form.in;
        write_line(out, "%s = (%s)sp_host_lend(arguments[%zu], %s, %s).%s;",
                   c_declaration(h, type, entry->parameters[i]), type, i, form.kind,
                   type_description(h->e, types.items[i]), form.member);
        sp_text_format(&arguments, ", %s", entry->parameters[i]);
    }
    return arena_take(h->e->arena, &arguments);
}

void write_supplier(const Hosted *h, Writer *out, size_t index) {
    Emitter *e = h->e;
    const Entry *entry = &h->supplied.items[index];
    const IrType *result = entry->signature->result;
    const char *name = c_text(e, entry->signature->name);
    const char *head = arena_format(
        e->arena, "SP_INLINE SpValue supplied%zu(const SpValue *arguments, const SpSite *site)",
        index);
    write_line(&e->forward, "%s;", head);
    write_line(out, "%s {", head);
    write_line(out, "struct %s *m = (struct %s *)sp_resident;", h->instance, h->instance);
    write_line(out, "if (m->options.%s == NULL)", entry->name);
    write_line(out, "    sp_fail(site, \"'%%s' is not yet specified\", %s);", name);
    write_line(out, "const SpHandle *mark = m->host.lent;");
    const char *arguments = write_lending(h, out, entry);
    if (result != NULL) {
        CForm form = c_form(h, result);
        write_line(out, "%s = 0;",
                   c_declaration(h, *form.member == 's' ? form.in : form.out, "result"));
    }
    write_line(out, "int status = (int)m->options.%s(m%s%s);", entry->name, arguments,
               result != NULL ? ", &result" : "");
    write_line(out, "return sp_host_supplied(mark, status, (SpDatum)%s, %s, %s, site);",
               result != NULL ? c_datum(h, result, "result") : "{.form = SP_HOST_NOTHING}",
               result != NULL ? type_description(e, result) : "NULL", name);
    write_line(out, "}");
    write_blank(out);
}
