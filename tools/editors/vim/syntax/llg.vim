" Vim syntax file for llgen's grammars.

if exists('b:current_syntax')
  finish
endif

syntax include @llgCpp syntax/cpp.vim
unlet! b:current_syntax

" The brackets of embedded C++ are tracked below, as llgen tracks them. Vim's
" own items for them would hide a `$1` or run on past the end of an action.
syntax cluster llgCpp remove=cBadBlock,cBitField,cBlock,cBracket,cCurlyError
syntax cluster llgCpp remove=cMulti,cParen,cParenError,cUserCont,cppMinMax
syntax cluster llgCpp add=llgReference

" Of two items that match at one place, the later wins.
syntax case ignore
syntax match llgUnknown /%\%(\h\%(\w\|-\)*\|%\)/
for s:name in split('adjacent after any caseless change commit context'
      \ . ' contextual cost declarations empty end eof everywhere'
      \ . ' except expect fragment grammar header hook if implied import in'
      \ . ' invalid join layout left lookahead message model modes'
      \ . ' more name nested newline nonassoc nonterminals not now'
      \ . ' peek pop prec productions push right sameline say skip soft'
      \ . ' start state suspend switch terminals token type utf8'
      \ . ' value with without')
  execute 'syntax match llgDirective /%' . s:name . '\%(\w\|-\)\@!/'
endfor
syntax case match

syntax match llgCost /\<\%(insert\|delete\)\ze\s\+\d/
syntax match llgLabel /\<\h\w*\ze\s*=/
syntax match llgRule
      \ /\<\h\w*\ze\_s*\%(!\_s*([^;()]*)\_s*\)\=\%(<[^;]*>\_s*\)\=\%(::\||\)=/
syntax match llgRule /#\s*\h\w*/
syntax match llgNumber /\<\d\+\>/
syntax match llgOperator /::=\||=\|->\|[|?*+!]/

syntax region llgLiteral start=/\z(["']\)/ end=/\z1\|$/ contains=llgEscape
syntax match llgEscape /\\\%(x\x\x\|u{\x\+}\|.\)/ contained
syntax match llgPattern #/\%(\\.\|\[\%(\\.\|[^]\\]\)*]\|[^/[\\]\)\+/i\=#

syntax region llgComment start=#//# end=/$/ contains=llgTodo,@Spell
syntax region llgComment start=#/\*# end=#\*/# contains=llgTodo,@Spell
syntax region llgComment start=/(\*/ end=/\*)/ contains=llgTodo,@Spell
syntax keyword llgTodo FIXME TODO XXX contained

syntax region llgCode matchgroup=llgDelimiter start=/{/ end=/}/ fold
      \ contains=@llgCpp,llgBraces
syntax region llgBraces start=/{/ end=/}/ contained transparent

" Between < and >, a comparison stands in brackets or is a longer operator.
syntax cluster llgInAngles contains=@llgCpp,llgAngles,llgBrackets,llgNoAngle
syntax region llgType matchgroup=llgDelimiter start=/</ end=/>/
      \ contains=@llgInAngles
syntax region llgAngles matchgroup=llgAngle start=/</ end=/>/ contained
      \ contains=@llgInAngles
syntax region llgBrackets matchgroup=llgBracket start=/[[({]/ end=/[])}]/
      \ contained contains=@llgCpp,llgBrackets
syntax match llgNoAngle /->\|<<\|<=\|>=/ contained

syntax match llgReference /[$@]\%(\$\|\w\+\)/ contained

" No line tells whether it is inside an action.
syntax sync clear
syntax sync fromstart

highlight default link llgComment Comment
highlight default link llgCost Keyword
highlight default link llgDelimiter Delimiter
highlight default link llgDirective PreProc
highlight default link llgEscape SpecialChar
highlight default link llgLabel Identifier
highlight default link llgLiteral String
highlight default link llgNumber Number
highlight default link llgOperator Operator
highlight default link llgPattern Constant
highlight default link llgReference Special
highlight default link llgRule Function
highlight default link llgTodo Todo
highlight default link llgUnknown Error

let b:current_syntax = 'llg'
