#lang racket
;; Monadic reflection, after Filinski's "Representing Monads": any monad can be
;; used in direct style.
(require racket/control)

(struct monad (unit bind))

(define current-monad (make-parameter #f))

(define (reflect computation)
  (define bind (monad-bind (current-monad)))
  (shift k (bind computation k)))

(define-syntax-rule (reify m body ...)
  (let ([the-monad m])
    (reset (parameterize ([current-monad the-monad])
             ((monad-unit the-monad) (let () body ...))))))

;;; Nondeterminism

(define list-monad (monad list (λ (choices k) (append-map k choices))))

(define (amb . choices) (reflect choices))
(define (insist ok?) (unless ok? (amb)))

(reify list-monad
  (define a (reflect (range 1 21)))
  (define b (reflect (range a 21)))
  (define c (reflect (range b 21)))
  (insist (= (+ (sqr a) (sqr b)) (sqr c)))
  (list a b c))

;;; Failure

(struct ok (value) #:transparent)
(struct failed (reason) #:transparent)

(define result-monad
  (monad ok (λ (result k) (match result [(ok value) (k value)] [_ result]))))

(define (fail pattern . arguments)
  (reflect (failed (apply format pattern arguments))))

(define/match (calculate expression)
  [((? number? n)) n]
  [(`(+ ,terms ...)) (for/sum ([term terms]) (calculate term))]
  [(`(/ ,top ,(app calculate bottom)))
   (if (zero? bottom) (fail "~a is divided by zero" top) (/ (calculate top) bottom))]
  [(_) (fail "cannot calculate ~s" expression)])

(for ([expression '((+ 1 (/ 2 3)) (/ (+ 1 2) (+ 3 -3)) (+ 1 "two"))])
  (println (reify result-monad (calculate expression))))

;;; State

(define state-monad
  (monad (λ (value) (λ (state) (values value state)))
         (λ (step k)
           (λ (state)
             (define-values (value next) (step state))
             ((k value) next)))))

(define (fresh!) (reflect (λ (count) (values count (add1 count)))))

(define (label tree)
  (cond [(list? tree) (map label tree)]
        [else (string->symbol (~a tree (fresh!)))]))

((reify state-monad (label '(a (b c) ((d) e)))) 0)

;;; Logging

(define writer-monad
  (monad list
         (λ (entry k)
           (match-define (cons value log) (k (first entry)))
           (cons value (append (rest entry) log)))))

(define (logged-gcd a b)
  (reflect (list (void) (format "gcd ~a ~a" a b)))
  (if (zero? b) a (logged-gcd b (modulo a b))))

(match-let ([(list answer lines ...) (reify writer-monad (logged-gcd 1071 462))])
  (printf "~a, by ~a\n" answer (string-join lines ", " #:before-last " and ")))
