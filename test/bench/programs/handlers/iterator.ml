open Effect
type _ Effect.t += Emit : int -> unit Effect.t
let run n =
  let sum = ref 0 in
  (try for i = 0 to n do perform (Emit i) done
   with effect Emit i, k -> sum := !sum + i; Deep.continue k ());
  !sum
let () = Printf.printf "%d\n" (Scanf.scanf " %d" run)
