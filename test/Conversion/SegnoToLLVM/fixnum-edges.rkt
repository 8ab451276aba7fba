#lang racket/base
; Sums that overflow after they have overwritten an operand, and divisions on
; each side of 32 bits.
(define (opaque n) (string->number (number->string n)))
(define top (opaque (- (expt 2 62) 3)))

(define (climb x step)
  (let loop ([x x] [left 6]) (if (zero? left) x (loop (+ x step) (- left 1)))))
(define (climb-right x)
  (let loop ([x x] [left 6]) (if (zero? left) x (loop (+ 1 x) (- left 1)))))
(define (sink x step)
  (do ([left 6 (- left 1)]) ((zero? left) x) (set! x (- x step))))
(define (mirror x y)
  (let loop ([x x] [left 3]) (if (zero? left) x (loop (- y x) (- left 1)))))
(define (double x)
  (let loop ([x x] [left 3]) (if (zero? left) x (loop (+ x x) (- left 1)))))
(define (twins x)
  (let loop ([x x] [before 0] [left 6])
    (if (zero? left) (list x before) (loop (+ x 1) x (- left 1)))))

(for* ([x (list top (- top) 5)] [step (map opaque (list 1 -1 top))])
  (println (list (climb x step) (climb-right x) (sink x step) (mirror x step) (double x)
                 (twins x))))

(define edges
  (for*/list ([n (list 1 7 (- (expt 2 31) 1) (expt 2 31) (expt 2 32) (expt 2 62))]
              [sign '(1 -1)])
    (opaque (* sign n))))
(for ([a (cons 0 edges)])
  (println (for/list ([b edges]) (list (quotient a b) (remainder a b) (modulo a b)))))
(for ([divide (list (lambda (a b) (quotient a b)) (lambda (a b) (remainder a b))
                    (lambda (a b) (modulo a b)))])
  (println (with-handlers ([exn:fail:contract:divide-by-zero? (lambda (e) 'zero)])
             (divide 5 (opaque 0)))))

(for ([v (list (vector) (vector 1) (vector 1 2) (vector 1 2 3))])
  (println (with-handlers ([exn:fail:contract? (lambda (e) 'range)]) (vector-ref v 1))))
