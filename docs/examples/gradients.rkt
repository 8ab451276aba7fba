#lang racket
;; Reverse-mode differentiation, after Wang and others' "Demystifying
;; Differentiable Programming". Each operation runs the rest of the computation,
;; and passes the derivative back when that returns: the stack is the tape.
(require racket/control)

(struct dual (value [adjoint #:mutable]))

(define (lift x) (if (dual? x) x (dual x 0)))
(define (accumulate! x amount) (set-dual-adjoint! x (+ (dual-adjoint x) amount)))

(define-syntax-rule (define-operation (name [x slope] ...) result)
  (define (name x ...)
    (let ([inputs (map lift (list x ...))])
      (match-define (list x* (... ...)) (map dual-value inputs))
      (define-values (y slopes) (apply (λ (x ...) (values result (list slope ...))) x*))
      (shift k
        (define output (dual y 0))
        (k output)
        (for ([input inputs] [s slopes])
          (accumulate! input (* s (dual-adjoint output))))))))

(define-operation (add [a 1] [b 1]) (+ a b))
(define-operation (sub [a 1] [b -1]) (- a b))
(define-operation (mul [a b] [b a]) (* a b))
(define-operation (div [a (/ b)] [b (- (/ a (sqr b)))]) (/ a b))
(define-operation (exponential [a (exp a)]) (exp a))
(define-operation (sine [a (cos a)]) (sin a))

(define (square x) (mul x x))
(define (sum terms) (foldl add 0 terms))

(define ((gradient f) . point)
  (define inputs (map lift point))
  (reset (set-dual-adjoint! (apply f inputs) 1))
  (map dual-adjoint inputs))

(define (power x n) (if (zero? n) 1 (mul x (power x (sub1 n)))))

((gradient (λ (x) (add (mul 2 x) (power x 3)))) 5)
((gradient (λ (x y) (div x (add (square y) 1)))) 3 2)
((gradient (λ (x) (mul (sine x) (exponential x)))) 0.0)

;;; Fitting a line by gradient descent

(define (descend loss start #:rate [rate 0.01] #:steps [steps 2000])
  (for/fold ([point start]) ([_ (in-range steps)])
    (map (λ (x slope) (- x (* rate slope))) point (apply (gradient loss) point))))

(define samples '((0 . 1.1) (1 . 2.9) (2 . 5.2) (3 . 6.8) (4 . 9.1)))

(define (squared-error slope intercept)
  (sum (for/list ([sample samples])
         (square (sub (add (mul slope (car sample)) intercept) (cdr sample))))))

(match (descend squared-error '(0.0 0.0))
  [(list slope intercept)
   (printf "y = ~a x + ~a\n" (real->decimal-string slope 3) (~r intercept #:precision 3))])
