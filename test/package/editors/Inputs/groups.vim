" Prints a JSON array for each line of the buffer. For each character it has the
" syntax group and the groups that this links to.

let s:links = {}
function s:Links(id)
  if !has_key(s:links, a:id)
    let name = synIDattr(a:id, 'name')
    let next = a:id ? get(hlget(name)[0], 'linksto', '') : ''
    let s:links[a:id] = [name] + (next == '' ? [] : s:Links(hlID(next)))
  endif
  return s:links[a:id]
endfunction

let s:lines = []
for s:row in range(1, line('$'))
  let s:text = getline(s:row)
  call add(s:lines, json_encode(map(range(strchars(s:text)),
        \ {_, i -> s:Links(synID(s:row, byteidx(s:text, i) + 1, 1))})))
endfor
call append(line('$'), s:lines)
execute (len(s:lines) + 1) . ',$print'
quit!
