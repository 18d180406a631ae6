" Highlighting for typed ASMs, PCMs and DisCo.
if exists("b:current_syntax")
  finish
endif

syntax keyword speccKeyword abs action after and as ask assert attribute by choose class closure
syntax keyword speccKeyword combined const creation deep depend direct div do dom dynamic else
syntax keyword speccKeyword elsif emit end entry exists exit export extern for forall from
syntax keyword speccKeyword function hide history if import in indirect inherit initializer
syntax keyword speccKeyword initially input internal invariant is let loop max min mod module ms
syntax keyword speccKeyword mutator new not observer of on or output parallel pcm proc procedure
syntax keyword speccKeyword record refined rename res return seq sequence set skip spec
syntax keyword speccKeyword specialized state stuff subset system tasm then transformer type union
syntax keyword speccKeyword until use var when while with
syntax match speccKeyword "\<extend\>"
syntax keyword speccConstant false infinity null true undef
syntax keyword speccType Boolean Char Int Nat Real Seq Set String boolean integer
syntax match speccNumber "\<\%(0[xX]\x\+\|\d\+\%(\.\d\+\)\=\%([eE][-+]\=\d\+\)\=\)"
syntax match speccCharacter "'\%([^'\\]\|\\[^']*\|\\'\)'"
syntax region speccString start=+"+ skip=+\\.+ end=+"+ oneline
syntax match speccComment "--.*" contains=@Spell

highlight default link speccKeyword Keyword
highlight default link speccConstant Constant
highlight default link speccType Type
highlight default link speccNumber Number
highlight default link speccCharacter Character
highlight default link speccString String
highlight default link speccComment Comment

let b:current_syntax = "specc"
