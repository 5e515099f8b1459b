while print() do
  if print() then break else goto next end
  print(1)
  --<- warning W511: this code cannot be reached
  print(2)
  ::next::
end
if false then
  print(3)
  --<- warning W511: this code cannot be reached
end
while true do print() end
print(4)
--<- warning W511: this code cannot be reached
