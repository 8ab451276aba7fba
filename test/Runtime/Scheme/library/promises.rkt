#lang racket
(require racket/control)

;; Each resumption gives a promise its outcome anew.
(define (both a b) (shift k (append (k a) (k b))))
(define p (delay (both 1 2)))
(reset (list (force p)))
(force p)
(reset (list (force (lazy (lazy (both 3 4))))))

;; That leaves alone a finished promise that it had followed.
(define five (delay 5))
(force five)
(reset (list (force (lazy (both five (delay 6))))))
(force five)

(define s (stream-cons (both 1 2) (both (stream 3) empty-stream)))
(reset (list (stream-first s)))
(reset (list (stream->list s)))
(stream-empty? empty-stream)
