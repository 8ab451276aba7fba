#lang racket
; Eight queens by backtracking: `pick` runs the rest of the search once a row.
(require racket/control)

(define (pick n)
  (shift k (let try ([row 1])
             (if (> row n) '() (append (k row) (try (+ row 1)))))))

(define (fail) (shift k '()))

(define (safe? row distance placed)
  (or (null? placed)
      (and (not (= row (car placed)))
           (not (= distance (abs (- row (car placed)))))
           (safe? row (+ distance 1) (cdr placed)))))

(define (place n columns placed)
  (if (= columns 0)
      placed
      (let ([row (pick n)])
        (if (safe? row 1 placed)
            (place n (- columns 1) (cons row placed))
            (fail)))))

(define solutions (reset (list (place 8 8 '()))))

(length solutions)
(reverse (car solutions))
