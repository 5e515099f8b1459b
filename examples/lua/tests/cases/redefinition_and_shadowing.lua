local v = 1 print(v)
local v = 2 print(v)
--    ^ warning W411: `v` hides the variable of that name in this scope
return function(a, b, c)
  print(v, a, b, c)
  local a = 1 print(a)
  --    ^ warning W412: `a` hides the argument of that name in this scope
  for i, j, k in a do
    print(i, j, k)
    local i = 1 print(i)
    --    ^ warning W413: `i` hides the loop variable of that name in this scope
    do local a, b, j = 1, 2, 3 print(a, b, j) end
    --       ^ warning W421: `a` hides the variable of that name in an outer scope
    --          ^ warning W422: `b` hides the argument of that name in an outer scope
    --             ^ warning W423: `j` hides the loop variable of that name in an outer scope
    print(function(v, c, k, _) return v, c, k end)
    --             ^ warning W431: `v` hides the variable of that name in an outer function
    --                ^ warning W432: `c` hides the argument of that name in an outer function
    --                   ^ warning W433: `k` hides the loop variable of that name in an outer function
  end
  function v:outer() function self:inner() return self end end
  --                               ^^^^^ warning W432: `self` hides the argument of that name in an outer function
end
