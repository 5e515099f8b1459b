local a = 1
--    ^ warning W311: this value of `a` is never read
a = 2
print(a)
a = 3
--<- warning W311: this value of `a` is never read
local sum = 0
while print(sum) do sum = 1 end
local late = 1
print(function() return late end)
late = 2
local each = 0
--    ^^^^ warning W311: this value of `each` is never read
if print() then each = 1 else each = 2 end
return each
