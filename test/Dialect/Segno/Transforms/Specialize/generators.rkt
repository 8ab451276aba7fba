#lang racket/base
;; Generators that keep their rest in a variable, and other variables that hold
;; procedures. Each gives what Racket does, as a state machine or not.
(require racket/control)

(define zero (vector-length (current-command-line-arguments)))

(define (generate body)
  (define resume #f)
  (define (yield x) (shift k (set! resume k) x))
  (lambda () (if resume (resume (void)) (reset (body yield) 'done))))
(define (count-to n)
  (define next
    (lambda ()
      (reset (let loop ([i 0] [seen '()])
               (when (< i n)
                 (shift k (set! next (lambda () (k (void)))) (cons i seen))
                 (loop (+ i 1) (cons i seen))))
             #f)))
  (lambda () (next)))

;; Called again after its end, it resumes the last continuation again.
(define (past-the-end)
  (define g (generate (lambda (yield) (yield zero) (yield 1.5) (display "end "))))
  (for/list ([i (in-range (+ zero 5))]) (g)))
(past-the-end)

(define (zipped)
  (define a (count-to (+ zero 3)))
  (define b (generate (lambda (yield) (let loop ([i 1]) (yield i) (yield (- i)) (loop (* i 1e10))))))
  (let loop () (cond [(a) => (lambda (x) (let ([y (b)]) (cons (list x y) (loop))))] [else '()])))
(zipped)

(define (nested)
  (define a (generate (lambda (yield) (for ([i (in-range (+ zero 8))]) (yield i)))))
  (define b (generate (lambda (yield)
                        (let loop ([x (a)])
                          (unless (eq? x 'done) (when (odd? x) (yield (* x x))) (loop (a)))))))
  (let loop ([x (b)]) (if (eq? x 'done) '() (cons x (loop (b))))))
(nested)

;; They escape, so that their slots are on the heap.
(let ([both (map count-to (list 2 (+ zero 3)))])
  (for*/list ([i 4] [g both]) (g)))

;; What was read keeps its variables when the variable is set again.
(define (stale)
  (define f (lambda () 'first))
  (for/list ([i (in-range (+ zero 4))])
    (define old f)
    (if (odd? i) (set! f (lambda () (list i))) (set! f (lambda () (* i 10))))
    (list (old) (f))))
(stale)

;; The consumer is resumed twice, and the generator is not rewound.
(define (twice)
  (define g (count-to (+ zero 4)))
  (reset (let* ([x (g)] [y (shift k (list (k 'a) (k 'b)))]) (list x y (g)))))
(twice)

;; Tests tell the states apart, and a call of a constant is an error.
(define (tests)
  (define f 'idle)
  (for/list ([i (in-range (+ zero 4))])
    (case i [(1) (set! f (lambda (x) (+ x i)))] [(3) (set! f #f)] [else (void)])
    (list (procedure? f) (eq? f 'idle) (not f)
          (with-handlers ([exn:fail:contract? (lambda (e) 'error)]) (f 10)))))
(tests)

(define (arity)
  (define f (lambda (x) x))
  (for/list ([i (in-range (+ zero 2))])
    (begin0 (with-handlers ([exn:fail:contract:arity? (lambda (e) 'arity)]) (f i))
            (set! f (lambda () i)))))
(arity)

;; A closure has an identity.
(define (identity)
  (define f (lambda () zero))
  (for/list ([i (in-range (+ zero 2))])
    (define old f)
    (set! f (lambda () i))
    (list (f) (eq? old f) (eq? f f))))
(identity)
