program p;
var i: integer;
begin
  if i > 0 then i := 1 else i := 2
end.
