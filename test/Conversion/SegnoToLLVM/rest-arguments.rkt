#lang racket/base
; Rest lists of each length, through unknown calls that return to a frame.
(require racket/control)

(define procedures
  (let ([base (string->number "7")])
    (vector (lambda all all)
            (lambda (a . more) (cons base more))
            (lambda (a b c d . more) (list d more)))))

(define (try f)
  (shift k (k (list (f 1 2 3 4) (f 1 2 3 4 5) (f 1 2 3 4 5 6) (f 1 2 3 4 5 6 7 8)))))

(do ([i 0 (+ i 1)]) ((= i 3))
  (writeln (reset (cons i (try (vector-ref procedures i))))))
(reset (let ([f (vector-ref procedures 0)] [g (vector-ref procedures 1)])
         (list (f) (shift k (k (f 1))) (f 1 2) (f 1 2 3) (g 1) (g 1 2) (g 1 2 3))))
