" RPM's files end in .spec too. They start a line with a tag or a macro, which no specification does.
function! s:Detect() abort
  if match(getline(1, 100), '^\%(Name:\|Summary:\|%\a\)') < 0
    setlocal filetype=specc
  endif
endfunction

autocmd BufRead,BufNewFile *.spec call s:Detect()
autocmd BufRead,BufNewFile *.vdmsl,*.vdm setfiletype vdmsl
