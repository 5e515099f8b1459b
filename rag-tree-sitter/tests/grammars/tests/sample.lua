#!/usr/bin/env lua
local Shelf, limit <const> = {}, 0x10 -- per shelf
local count

function Shelf:fill(strict, ...)
  for index, title in ipairs { ... } do
    if index >= limit and not self[title] then
      error(("%q is one too many, é"):format(title))
    elseif strict then
      goto continue
    else
      self.books[#self.books + 1] = { title = title, [index] = -index; 'x' }
    end
    count = (count or 0) + 1
    ::continue::
  end
end

--[[ A long
comment ]]
local function drain(shelf)
  local last = nil
  repeat
    local book = table.remove(shelf.books)
    last = book
  until not book
  while true do
    for step = 1, 10, 2 do if step > count then break end end
    do return last, [[long
text]] end
    unknown = 1
  end
end

local function idle() return function(a, a) return a .. idle end end
return setmetatable(Shelf, { __call = drain })
