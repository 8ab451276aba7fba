#lang racket/base
;; surroundings.py runs this, and names one of the cases.
(define (spin) (spin))
(define (count-to end) (for ([number (in-range end)]) (displayln number)))
(define (say-ready) (close-output-port (open-output-file "ready")))
(define (leave-unflushed)
  (display "to a file" (open-output-file "file"))
  (display "unflushed")
  (say-ready))
(case (string->symbol (vector-ref (current-command-line-arguments) 0))
  [(spin) (leave-unflushed) (spin)]
  [(sleep) (leave-unflushed) (sleep 1000)]
  [(read) (leave-unflushed) (display (read-line))]
  [(flood) (say-ready) (count-to 1000000000000)]
  [(count) (count-to 100000)]
  [(ask) (display "name?") (display (read-line))]
  [(identities)
   (let loop ([items '()]) (eq-hash-code items) (when items (loop (cons 1 items))))]
  [(digits)
   (display "before")
   (let* ([ballast (make-vector 6500000)] [large (- (arithmetic-shift 1 30000000) 1)])
     (display (list (zero? (* large (- large 1))) (vector-length ballast))))])
