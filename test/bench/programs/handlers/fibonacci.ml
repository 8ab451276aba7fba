let rec run n = if n < 2 then n else run (n - 1) + run (n - 2)
let () = Printf.printf "%d\n" (Scanf.scanf " %d" run)
