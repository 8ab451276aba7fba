#lang racket/base
; A round-robin scheduler on call/cc.

(define front '())
(define back '())
(define finish #f)
(define total 0)

(define (enqueue! thunk) (set! back (cons thunk back)))

(define (dispatch)
  (when (null? front)
    (set! front (reverse back))
    (set! back '()))
  (if (null? front)
      (finish total)
      (let ([next (car front)])
        (set! front (cdr front))
        (next))))

(define (pause)
  (call/cc (lambda (k) (enqueue! (lambda () (k #f))) (dispatch))))

(define (worker id turns)
  (do ([i 0 (+ i 1)]) ((= i turns) (dispatch))
    (set! total (bitwise-and (+ (* total 3) id i) 65535))
    (pause)))

(define (run turns)
  (do ([id 0 (+ id 1)]) ((= id 50))
    (enqueue! (lambda () (worker id turns))))
  (call/cc (lambda (k) (set! finish k) (dispatch))))

(displayln (run 400000))
