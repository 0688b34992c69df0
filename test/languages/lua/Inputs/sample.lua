#!/usr/bin/env lua
--[==[ Every statement and operator. ]] ]==]
--[= is a short comment, and so is the next line.
--[
local Stack <const>, unused = {}, nil;
Stack.__index = Stack

function Stack.new(...) return setmetatable({ n = select("#", ...), ... }, Stack) end
function Stack:push(value, ...) self.n = self.n + 1; self[self.n] = value end
local function id(x) return x; end

local numbers = { 3, 3., .5, 3.1e-2, 0xfF, 0x.8p+1, 0xA.P2; [0xe+1] = true, }
local strings = { 'a\'\65\0651\x41\u{7FFFFFFF}', "b\
c\z
     d", [[x]], [=[ ]] ]=], "é" }

for i = 10, 1, -1 do
  if i % 2 == 0 then goto continue
  elseif i // 3 ~= 1 and not (i < 2 or i > 8) then break
  else id(i) end
  ::continue::
end
for key, value in pairs(numbers) do id { key, value } end
while #strings >= 9 or 1 <= 0 do strings[#strings] = nil end
repeat local done = 1 << 2 | 3 & ~4 ~ 5 >> 1 until done
do id "text" end

Stack.new():push(1 - 2 * 3 / -4 ^ 5 .. "x")
id(id)(Stack).n, (Stack).m, id(Stack)[1] = 1, false, function() end;
(id)(1)
return
