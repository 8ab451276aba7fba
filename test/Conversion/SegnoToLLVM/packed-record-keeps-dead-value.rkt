#lang racket/base
;; `v` is dead at the shift, but shares a record with live values.
; RUN: env SEGNO_MAX_MEMORY=128M TINY_NURSERY=65536 %check-program %s
(require racket/control)
(define (f i)
  (let* ([v (make-vector 100000 i)]
         [a0 (list i)] [a1 (list i)] [a2 (list i)] [a3 (list i)] [a4 (list i)]
         [a5 (list i)] [a6 (list i)] [a7 (list i)] [a8 (list i)] [a9 (list i)]
         [a10 (list i)] [a11 (list i)] [a12 (list i)] [a13 (list i)] [a14 (list i)]
         [a15 (list i)] [a16 (list i)] [a17 (list i)] [a18 (list i)] [a19 (list i)]
         [a20 (list i)] [a21 (list i)] [a22 (list i)] [a23 (list i)] [a24 (list i)]
         [x (vector-ref v (random 9))])
    (shift k k)
    (list x a0 a1 a2 a3 a4 a5 a6 a7 a8 a9 a10 a11 a12 a13 a14 a15 a16 a17 a18 a19 a20 a21 a22 a23 a24)))
(define ks (for/list ([i 300]) (reset (f i))))
(for/sum ([k ks]) (car (k 0)))
