#lang racket
;; RUN: LEVELS=-O2 TINY_NURSERY=64K %check-program %s
;; Nothing that walks data may recurse on a stack of fixed size.
(struct shell (inside) #:transparent)

(define (nest wrap core) (for/fold ([value core]) ([level (in-range 2000000)]) (wrap value)))

(for ([wrap (list list (lambda (inside) (shell (vector inside 0))))])
  (define deep (nest wrap 1))
  (collect-garbage)
  (println (list (equal? deep (nest wrap 1))
                 (equal? deep (nest wrap 2))
                 (string-length (format "~s" deep)))))

(equal? (read (open-input-string (format "~s" (nest list 1)))) (nest list 1))

(define (count-up count) (if (= count 0) '() (cons count (count-up (- count 1)))))
(foldr + 0 (map add1 (count-up 10000000)))
