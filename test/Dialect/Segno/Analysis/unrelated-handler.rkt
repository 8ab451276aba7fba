#lang racket/base
; A handler costs only the code that can run under it. Here it shares `twice`
; with a state-passing loop, which on frames would allocate a million words.
; RUN: segno build %s -o %t
; RUN: echo 100000 | env SEGNO_STATS=1 %t 2>&1 | FileCheck %s
(require racket/control)

(define (twice f x) (f (f x)))

(define (get) (shift k (lambda (s) ((k s) s))))
(define (put v) (shift k (lambda (s) ((k (void)) v))))
(define (countdown)
  (let ([i (get)])
    (if (<= i 0) i (begin (put (twice sub1 i)) (countdown)))))

(define (double x) (with-handlers ([symbol? list]) (* x 2)))

; CHECK: 20
(displayln (twice double 5))
; CHECK-NEXT: {{^}}0
(displayln ((reset (let ([result (countdown)]) (lambda (s) result))) (read)))
; CHECK: segno: {{1?[0-9]?[0-9]?[0-9]?[0-9]?[0-9]}} words allocated
