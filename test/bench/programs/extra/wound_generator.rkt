#lang racket/base
; A generator on call/cc that leaves and enters a winder for each item.

(define open 0)

(define (make-counter limit)
  (define return #f)
  (define (resume ignored)
    (dynamic-wind
     (lambda () (set! open (+ open 1)))
     (lambda ()
       (do ([i 0 (+ i 1)]) ((= i limit))
         (call/cc (lambda (k) (set! resume k) (return i)))))
     (lambda () (set! open (- open 1))))
    (return #f))
  (lambda () (call/cc (lambda (k) (set! return k) (resume #f)))))

(define (run limit)
  (let ([next (make-counter limit)])
    (let loop ([sum 0])
      (let ([item (next)]) (if item (loop (+ sum item open)) sum)))))

(displayln (run 5000000))
