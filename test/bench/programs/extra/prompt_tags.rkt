#lang racket/base
; A generator and a state, each with a tag, so that each crosses the other.
(require racket/control)

(define state (make-continuation-prompt-tag))
(define output (make-continuation-prompt-tag))

(define (get) (shift-at state k (lambda (s) ((k s) s))))
(define (put s) (shift-at state k (lambda (old) ((k #f) s))))
(define (emit x) (shift-at output k (cons x k)))

(define (count-down)
  (let ([i (get)])
    (when (> i 0)
      (emit i)
      (put (- i 1))
      (count-down))))

(define (run n)
  (let loop ([step (reset-at output
                     ((reset-at state (count-down) (lambda (s) #f)) n))]
             [sum 0])
    (if step (loop ((cdr step) #f) (+ sum (car step))) sum)))

(displayln (run 3000000))
