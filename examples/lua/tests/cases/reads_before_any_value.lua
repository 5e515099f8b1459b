local a, b, c
print(a)
--    ^ warning W321: `a` is read before it has a value
a = 1
for _ = 1, 2 do print(a, b) b = 1 end
local function set() c = 1 end
set()
return c
