#include "compiler/front/front.h"

const Parsers all_parsers = {
    .file = parse_file,
    .expression = parse_expression,
    .disco_expression = parse_disco_expression,
    .vdm_expression = parse_vdm_expression,
    .vdm_type = parse_vdm_type,
    .vdm_text = vdm_text,
    .vdm_mentions = vdm_mentions,
};
