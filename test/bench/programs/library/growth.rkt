#lang racket/base
;; Reads a shape and a size, and prints the size after using that much memory.
(require racket/control)

(define (count-up size) (if (= size 0) '() (cons (vector size) (count-up (- size 1)))))
(define (descend size junk) (if (= size 0) 0 (+ (descend (- size 1) (list size size)) (length junk) -1)))
(define (delimit size) (if (= size 0) 0 (+ 1 (reset (delimit (- size 1))))))
(define (capture size) (if (= size 0) (shift k (k 0)) (+ 1 (capture (- size 1)))))

(define shape (read))
(define size (read))
(displayln
 (case shape
   [(stack) (descend size '(0 0))]
   [(delimiters) (delimit size)]
   [(continuation) (reset (capture size))]
   [(list) (length (count-up size))]
   [(vector) (let ([slots (make-vector size #f)])
               (for ([index (in-range size)]) (vector-set! slots index (cons index index)))
               (vector-length slots))]
   [(hash) (let ([table (make-hash)])
             (for ([index (in-range size)]) (hash-set! table index (box index)))
             (hash-count table))]))
