local a = a
--        ^ warning W113: the undefined global `a` is read
local function b() return b, a end
local c = function() return c end
--                          ^ warning W113: the undefined global `c` is read
for i = i, 2 do print(i) end
--      ^ warning W113: the undefined global `i` is read
for k in k do print(k) end
--       ^ warning W113: the undefined global `k` is read
repeat local done = b(c) until done
do local inner = 1 print(inner) end
return i, k, done, inner, self
--     ^ warning W113: the undefined global `i` is read
--        ^ warning W113: the undefined global `k` is read
--           ^^^^ warning W113: the undefined global `done` is read
--                 ^^^^^ warning W113: the undefined global `inner` is read
--                        ^^^^ warning W113: the undefined global `self` is read
