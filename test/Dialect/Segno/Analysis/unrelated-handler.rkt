#lang racket/base
; A handler costs only the code that can run under it. Here it shares `twice`
; with a state-passing loop, which on frames would allocate at every turn.
; RUN: segno build %s -o %t
; RUN: echo 100000 | env SEGNO_STATS=1 %t 2>&1 | FileCheck %s
(require racket/control)

(define (twice f x) (f (f x)))

(define (get) (shift k (lambda (s) ((k s) s))))
(define (put v) (shift k (lambda (s) ((k (void)) v))))
(define (countdown)
  (let ([i (get)])
    (if (<= i 0) i (begin (put (twice (lambda (n) (- n 1)) i)) (countdown)))))
(define (with-state body start)
  ((reset (let ([result (body)]) (lambda (s) result))) start))

; CHECK: 20
(displayln (with-handlers ([symbol? list]) (twice (lambda (x) (* x 2)) 5)))
; CHECK-NEXT: {{^}}0
(displayln (with-state countdown (read)))
; CHECK: segno: {{[0-9]?[0-9]?[0-9]}} words allocated
