open Effect
type _ Effect.t += Done : int -> int Effect.t
let rec product = function
  | [] -> 0
  | 0 :: _ -> perform (Done 0)
  | x :: rest -> x * product rest
let run n =
  let xs = List.init 1001 (fun i -> 1000 - i) and sum = ref 0 in
  for _ = 1 to n do
    (* A continuation that is only dropped would leak its stack. *)
    sum := !sum + (try product xs with effect Done v, k ->
                     (try Deep.discontinue k Exit with Exit -> v))
  done;
  !sum
let () = Printf.printf "%d\n" (Scanf.scanf " %d" run)
