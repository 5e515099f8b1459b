local a, _ = 1, 2
--    ^ warning W211: the variable `a` is never used
local function lonely() return lonely() end
--             ^^^^^^ warning W211: the variable `lonely` is never used
local ping
local function pong() return ping() end
--             ^^^^ warning W211: the variable `pong` is never used
function ping() return pong() end
--       ^^^^ warning W211: the variable `ping` is never used
local t = {}
function t:method(x, _y, _, ...) end
--         ^^^^^^ warning W212: the argument `self` is never used
--                ^ warning W212: the argument `x` is never used
--                          ^^^ warning W212: the argument `...` is never used
for k, v in pairs(t) do print(v) end
--  ^ warning W213: the loop variable `k` is never used
for i = 1, 2 do print() end
--  ^ warning W213: the loop variable `i` is never used
