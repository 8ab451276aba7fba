open Effect
type _ Effect.t += Read : char Effect.t | Emit : int -> unit Effect.t
                 | Stop : unit Effect.t
let rec parse count = match perform Read with
  | '$' -> parse (count + 1)
  | '\n' -> perform (Emit count); parse 0
  | _ -> perform Stop
let feed n =
  let line = ref 0 and left = ref 0 in
  try parse 0 with effect Read, k ->
    if !line > n then perform Stop
    else if !left = 0 then (incr line; left := !line; Deep.continue k '\n')
    else (decr left; Deep.continue k '$')
let run n =
  let sum = ref 0 in
  (try (try feed n with effect Stop, _ -> ())
   with effect Emit count, k -> sum := !sum + count; Deep.continue k ());
  !sum
let () = Printf.printf "%d\n" (Scanf.scanf " %d" run)
