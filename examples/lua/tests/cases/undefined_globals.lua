a = 1
--<- warning W111: the undefined global `a` is set
function b() end
--       ^ warning W111: the undefined global `b` is set
c.x[1] = 1
--<- warning W112: the undefined global `c` is changed
function d.e:f() return self end
--       ^ warning W112: the undefined global `d` is changed
;(c).x, ((c).y).z = 1, 2
--^ warning W112: the undefined global `c` is changed
--        ^ warning W112: the undefined global `c` is changed
;(c or c).x, (c()).x, c[(c)] = 1, 2, (c).x
--^ warning W113: the undefined global `c` is read
--     ^ warning W113: the undefined global `c` is read
--            ^ warning W113: the undefined global `c` is read
--                    ^ warning W112: the undefined global `c` is changed
--                       ^ warning W113: the undefined global `c` is read
--                                    ^ warning W113: the undefined global `c` is read
g().x = h
--<- warning W113: the undefined global `g` is read
--      ^ warning W113: the undefined global `h` is read
print(string.rep, { key = 1, [index] = 2 }, _ENV, ...)
--                            ^^^^^ warning W113: the undefined global `index` is read
global = global.x
--<- warning W111: the undefined global `global` is set
--       ^^^^^^ warning W113: the undefined global `global` is read
