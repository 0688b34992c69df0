{ Uses every production but those of conformant arrays. (* Inner comment. *) }
Program Sample(input, output);
label 1, 99;
const
  size = 10; low = -size; plus = +1; scale = 2.5E-1; big = 1e3;
  quote = ''''; title = 'it''s'; same = size;
type
  colour = (red, green, blue);
  index = 1..size; wide = low..size; signed = -1..+1; letter = 'a'..'z';
  link = ^node; other = @node;
  name = packed array [index] of char;
  grid = array (. 1..3, colour .) of real;
  palette = set of colour;
  log = file of integer;
  nothing = record end;
  node = record
    next, previous: link;
    key: integer;
    case tint: colour of
      red, green: (weight: real;);
      blue: (case boolean of true: (); false: (c: letter););
  end;
var
  i, j: integer; x: real; g: grid; p: link; s: palette; n: node;

function twice(k: integer): integer; forward;
procedure skip; forward;

function twice;
begin twice := 2 * k end;

procedure skip;
begin end;

function zero: integer;
begin zero := 0 end;

procedure apply(function f(k: integer): integer; procedure done;
                var a, b: integer; c: integer);
  procedure inner; begin a := f(c) end;
begin inner; b := a; done end;

BEGIN
  (* Statements. { Inner comment. } *)
  1: i := -zero + twice(1) - 7 div 2 mod 3;
  x := +i / 2 * scale;
  g[1, red] := x; g(.2.)[blue] := g[1, red];
  new(p); p^.next := nil; p^.key := 0;
  s := []; s := [red, green..blue];
  if (i = 1) or (i <> 2) and not (red in s) then
    if i < j then skip else
  else if (i <= j) = (i >= j) then goto 99;
  case i of 1, 2: ; -1: skip; size: begin end; end;
  case quote of 'a': skip end;
  repeat i := i + 1; until i > size;
  while i > 0 do i := i - 1;
  for i := 1 to size do for j := i downto 1 do ;
  with n, p^ do key := 1;
  apply(twice, skip, i, j, 3);
  writeln(output, title, i:4, x:8:2);
  99:
END.
