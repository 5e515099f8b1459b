return function(a,
--              ^ warning W212: the argument `a` is never used
    a)
    --<- warning W412: `a` hides the argument of that name in this scope
  return a
end
