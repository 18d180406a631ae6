/* Types that the flat module has to spell out where the text does not. */
#include "compiler/sema/flatten/flatten.h"

const char *factor_text(Flattener *f, Part *part, const TypeExpr *type) {
    if (type->kind == TYPE_EXPR_VOID)
        return "()";
    bool is_loose = type->kind == TYPE_EXPR_UNION || type->kind == TYPE_EXPR_PRODUCT ||
                    type->kind == TYPE_EXPR_FUNCTION;
    return arena_format(f->arena, is_loose ? "(%s)" : "%s",
                        rewritten(f, (Rewriting){.part = part}, type->span));
}

static const char *product_text(Flattener *f, Part *part, TypeExprs types, size_t count) {
    SpText text = {0};
    for (size_t i = 0; i < count; i++)
        sp_text_format(&text, "%s%s", i > 0 ? " * " : "", factor_text(f, part, types.items[i]));
    return arena_take(f->arena, &text);
}

const char *domain_text(Flattener *f, Part *part, const Definition *definition) {
    TypeExprs types = definition->type->arguments;
    return product_text(f, part, types, types.count - 1);
}

/* Several results are a product that does not stand in the text. */
const char *result_text(Flattener *f, Part *part, const Definition *definition) {
    const TypeExpr *result = LAST(definition->type->arguments);
    if (definition->results.count < 2)
        return factor_text(f, part, result);
    return arena_format(f->arena, "(%s)",
                        product_text(f, part, result->arguments, result->arguments.count));
}

/* VDMJ takes a function in the implicit style for a total one. */
const char *signature_text(Flattener *f, Part *part, const Definition *definition) {
    bool is_function = definition->kind == DEFINITION_FUNCTION;
    if (is_function && definition->results.count == 0)
        return rewritten(f, (Rewriting){.part = part}, definition->type->span);
    const char *domain = domain_text(f, part, definition);
    return arena_format(f->arena, "%s %s %s", *domain != '\0' ? domain : "()",
                        is_function ? "+>" : "==>", result_text(f, part, definition));
}

static const char *declared_text(Flattener *f, const Declared *declared) {
    /* It is the first member. */
    const TypeName *name = (const TypeName *)declared;
    return flat_name(f, name->machine, declared->word);
}

static const char *parts_text(Flattener *f, const Type *type) {
    SpText text = {0};
    bool is_function = type->kind == TYPE_FUNCTION;
    sp_text_put(&text, is_function && type->parts.count == 1 ? "(()" : "(");
    EACH (i, type->parts)
        sp_text_format(&text, "%s%s",
                       is_function && i + 1 == type->parts.count ? " -> "
                       : i == 0                                  ? ""
                       : type->kind == TYPE_UNION                ? " | "
                                                                 : " * ",
                       inferred_text(f, type->parts.items[i]));
    sp_text_put(&text, ")");
    return arena_take(f->arena, &text);
}

/* There is no word for the type of `nil` alone. */
static const char *quotes_text(Flattener *f, const Type *type) {
    SpText text = {0};
    bool has_nil = false;
    EACH (i, type->members) {
        Name name = type->nominal->constructors.items[type->members.items[i]]->word.name;
        has_nil |= *name != '<';
        if (*name == '<')
            sp_text_format(&text, "%s%s", text.length > 0 ? " | " : "", name);
    }
    const char *quotes = arena_take(f->arena, &text);
    return arena_format(f->arena,
                        has_nil                   ? "[%s]"
                        : type->members.count > 1 ? "(%s)"
                                                  : "%s",
                        *quotes != '\0' ? quotes : "?");
}

const char *inferred_text(Flattener *f, const Type *type) {
    TypeKind kind = type->kind;
    const Declared *declared =
        type->declared == NULL && kind == TYPE_DATA ? type->nominal->declared : type->declared;
    if (declared != NULL)
        return declared_text(f, declared);
    if (kind == TYPE_SET || kind == TYPE_SEQ)
        return arena_format(f->arena, "%s%s of %s", kind == TYPE_SET ? "set" : "seq",
                            type->is_nonempty ? "1" : "", inferred_text(f, type->element));
    if (kind == TYPE_MAP) {
        const char *key = inferred_text(f, type->element);
        return arena_format(f->arena, "%smap %s to %s", type->is_injective ? "in" : "", key,
                            inferred_text(f, type->range));
    }
    if (type->parts.count > 0 && type != &type_number)
        return parts_text(f, type);
    if (kind == TYPE_ENUM)
        return quotes_text(f, type);
    return kind == TYPE_INT                           ? type_integers_from(type->low)->name
           : kind == TYPE_ANY || kind <= TYPE_NOTHING ? type_any.name
                                                      : type->name;
}
