#lang racket/base
; Characters, short strings and symbols.
(define (edit-distance a b)
  (let* ([n (string-length b)] [row (make-vector (+ n 1) 0)])
    (do ([j 0 (+ j 1)]) ((> j n)) (vector-set! row j j))
    (do ([i 0 (+ i 1)]) ((= i (string-length a)) (vector-ref row n))
      (let loop ([j 0] [corner (vector-ref row 0)] [left (+ i 1)])
        (vector-set! row j left)
        (when (< j n)
          (let ([above (vector-ref row (+ j 1))]
                [cost (if (char=? (string-ref a i) (string-ref b j)) 0 1)])
            (loop (+ j 1) above (min (+ above 1) (+ left 1) (+ corner cost)))))))))

(define (word i) (string-append "w" (number->string (* i 7919)) "-" (symbol->string 'segno)))
(define (mirror s) (list->string (reverse (string->list s))))

(displayln
 (do ([i 0 (+ i 1)]
      [sum 0 (let ([w (word i)])
               (+ sum (edit-distance w (mirror w)) (if (string<? w (word (+ i 1))) 1 0)))])
     ((= i 200000) sum)))
