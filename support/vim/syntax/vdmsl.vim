" Highlighting for VDM-SL.
if exists("b:current_syntax")
  finish
endif

syntax keyword vdmslKeyword abs all always and atomic be by card cases comp compose conc dcl def
syntax keyword vdmslKeyword definitions dinter div do dom dunion elems else elseif end eq error
syntax keyword vdmslKeyword errs exists exists1 exit exports ext floor for forall from functions
syntax keyword vdmslKeyword hd if imports in inds init inmap inter inv inverse iota is lambda len
syntax keyword vdmslKeyword let map measure merge mod module munion not of operations or ord
syntax keyword vdmslKeyword others post power pre psubset pure rd rem renamed return reverse rng
syntax keyword vdmslKeyword seq seq1 set set1 skip specified st state struct subset then tixe tl
syntax keyword vdmslKeyword to traces trap types union values while with wr yet
syntax keyword vdmslConstant false nil true undefined
syntax keyword vdmslType bool char int nat nat1 rat real token
syntax match vdmslNumber "\<\%(0[xX]\x\+\|\d\+\%(\.\d\+\)\=\%([eE][-+]\=\d\+\)\=\)"
syntax match vdmslCharacter "'\%([^'\\]\|\\[^']*\|\\'\)'"
syntax region vdmslString start=+"+ skip=+\\.+ end=+"+
syntax match vdmslComment "--.*" contains=@Spell
syntax region vdmslComment start="/\*" end="\*/" contains=@Spell
syntax match vdmslConstant "<\a\w*>"

highlight default link vdmslKeyword Keyword
highlight default link vdmslConstant Constant
highlight default link vdmslType Type
highlight default link vdmslNumber Number
highlight default link vdmslCharacter Character
highlight default link vdmslString String
highlight default link vdmslComment Comment

let b:current_syntax = "vdmsl"
