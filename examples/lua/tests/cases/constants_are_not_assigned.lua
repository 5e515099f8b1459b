local a <const>, b, c <close> = print()
print(a, b, c)
a, b = 1, 2
--<- error E011: the constant `a` is assigned
a.field = b
return function() c = unknown return c end
--                ^ error E011: the constant `c` is assigned
--                    ^^^^^^^ warning W113: the undefined global `unknown` is read
