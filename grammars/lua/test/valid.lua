local t = {1, x = [[s]]}
for i = 1, #t do print(-i ^ 2) end
