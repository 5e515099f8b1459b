local unused
break
--<- error E011: `break` is in no loop
goto nowhere
--<- error E011: no label `nowhere` is visible here
::top::
while true do print(function() break end) end
--                             ^^^^^ error E011: `break` is in no loop
print(function() goto top end)
--               ^^^^^^^^ error E011: no label `top` is visible here
do ::top:: end
-- ^^^^^^^ error E011: the label `top` is defined already
do ::inner:: end
goto inner
--<- error E011: no label `inner` is visible here
do goto finish local x ::finish:: end
do goto finish local x ::finish:: print(x) end
-- ^^^^^^^^^^^ error E011: this jumps into the scope of `x`
repeat goto finish local x ::finish:: until x
--     ^^^^^^^^^^^ error E011: this jumps into the scope of `x`
print(function() return ... end)
--                      ^^^ error E011: this function takes no `...`
