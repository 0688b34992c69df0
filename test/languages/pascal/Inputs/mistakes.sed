s/^Program Sample(input, output);/Program Sample(input, output)/
s/label 1, 99/label 1 99/
s/size = 10/size := 10/
s/(red, green, blue)/(red, green,)/
s/index = 1..size/index = 1.size/
s/key: integer;/key: integer;;/
s/blue: (case/blue: case/
s/function zero: integer/function zero integer/
s/it''s/it's/
s/x := +i/x = +i/
s/then skip else/then skip; else/
s/while i > 0 do/while i > 0/
s/downto 1 do/downto 1 by 2 do/
s/green..blue]/green..]/
s/^END\./END/
s/^  99:/  99: {/
