open Effect
type _ Effect.t += Operator : int -> unit Effect.t
let rec descend i start =
  if i = 0 then start else (perform (Operator i); descend (i - 1) start)
let run n =
  let last = ref 0 in
  for _ = 1 to 1000 do
    last := try descend n !last with effect Operator x, k ->
      abs (x - 503 * Deep.continue k () + 37) mod 1009
  done;
  !last
let () = Printf.printf "%d\n" (Scanf.scanf " %d" run)
