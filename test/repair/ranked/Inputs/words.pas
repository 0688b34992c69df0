{ Counts the words of its input, and prints the commonest. }
program words(input, output);
const
  maxlen = 20;
  maxwords = 500;
  shown = 10;
type
  spelling = packed array [1..maxlen] of char;
  link = ^node;
  node = record
    key: spelling;
    count: integer;
    left, right: link
  end;
var
  root: link;
  current: spelling;
  table: array [1..maxwords] of link;
  size, total, i: integer;

function isletter(c: char): boolean;
begin
  isletter := (c >= 'a') and (c <= 'z') or (c >= 'A') and (c <= 'Z')
end;

function lower(c: char): char;
begin
  if c in ['A'..'Z'] then
    lower := chr(ord(c) - ord('A') + ord('a'))
  else
    lower := c
end;

procedure readword(var w: spelling);
var
  n, k: integer;
begin
  n := 0;
  repeat
    if n < maxlen then
    begin
      n := n + 1;
      w[n] := lower(input^)
    end;
    get(input)
  until not isletter(input^);
  for k := n + 1 to maxlen do
    w[k] := ' '
end;

procedure enter(var p: link; w: spelling);
begin
  if p = nil then
  begin
    new(p);
    p^.key := w;
    p^.count := 1;
    p^.left := nil;
    p^.right := nil
  end
  else if w < p^.key then
    enter(p^.left, w)
  else if w > p^.key then
    enter(p^.right, w)
  else
    p^.count := p^.count + 1
end;

procedure collect(p: link);
begin
  if (p <> nil) and (size < maxwords) then
  begin
    size := size + 1;
    table[size] := p;
    collect(p^.left);
    collect(p^.right)
  end
end;

procedure sort(low, high: integer);
var
  i, j, pivot: integer;
  spare: link;
begin
  i := low;
  j := high;
  pivot := table[(low + high) div 2]^.count;
  while i <= j do
  begin
    while table[i]^.count > pivot do
      i := i + 1;
    while table[j]^.count < pivot do
      j := j - 1;
    if i <= j then
    begin
      spare := table[i];
      table[i] := table[j];
      table[j] := spare;
      i := i + 1;
      j := j - 1
    end
  end;
  if low < j then
    sort(low, j);
  if i < high then
    sort(i, high)
end;

begin
  root := nil;
  size := 0;
  total := 0;
  while not eof(input) do
    if isletter(input^) then
    begin
      readword(current);
      enter(root, current);
      total := total + 1
    end
    else
      get(input);
  collect(root);
  if size > 0 then
    sort(1, size);
  for i := 1 to shown do
    if i <= size then
      with table[i]^ do
        writeln(key, count:6, 100 * count / total:8:1, '%');
  writeln('words: ', total:1)
end.
