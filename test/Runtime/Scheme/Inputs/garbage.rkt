#lang racket
;; Each loop makes more than 64 MB, and keeps little of it.
(define (repeat count step start)
  (for/fold ([value start]) ([turn (in-range count)]) (step turn value)))

(vector-length (repeat 30 (lambda (turn old) (make-vector 500000 turn)) #f))
(string-length (repeat 300 (lambda (turn old) (make-string 100000 #\a)) #f))
(integer-length (repeat 10000 (lambda (turn old) (+ old turn)) (expt 2 100000)))

(define recent (make-hasheq))
(repeat 1000000
        (lambda (turn old)
          (let ([key (list turn)])
            (hash-remove! recent old)
            (hash-set! recent key turn)
            key))
        #f)
(hash-count recent)

(define old-slots (make-vector 10 #f))
(repeat 5000000 (lambda (turn old) (vector-set! old-slots 3 (cons turn turn)) turn) #f)

(define (countdown turn) (lazy (if (= turn 0) (delay 'done) (countdown (- turn 1)))))
(force (countdown 2000000))
