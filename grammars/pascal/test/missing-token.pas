program p;
begin
  while i > 0 i := 1
end.
