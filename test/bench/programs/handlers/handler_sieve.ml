open Effect
type _ Effect.t += Prime : int -> bool Effect.t
let rec primes i n sum =
  if i >= n then sum
  else if perform (Prime i) then
    try primes (i + 1) n (sum + i) with effect Prime candidate, k ->
      Deep.continue k (candidate mod i <> 0 && perform (Prime candidate))
  else primes (i + 1) n sum
let run n = try primes 2 n 0 with effect Prime _, k -> Deep.continue k true
let () = Printf.printf "%d\n" (Scanf.scanf " %d" run)
