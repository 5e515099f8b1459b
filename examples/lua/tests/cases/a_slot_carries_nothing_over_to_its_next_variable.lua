while print() do
  do local a = 1 print(function() return a end) a = 2 end
  do local b print(b) b = 1 print(b) end
  --               ^ warning W321: `b` is read before it has a value
  do local c = 1 print(c) c = 2 end
  --                      ^ warning W311: this value of `c` is never read
  local function d() return d end
  print(d)
end
