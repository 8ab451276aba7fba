#lang racket
;; Deep effect handlers from shift0 and reset0. An operation that a handler does
;; not know goes on to the next one.
(require racket/control)

(struct request (operation arguments resume))
(struct finished (value))

(define (perform operation . arguments)
  (shift0 k (request operation arguments k)))

(define-syntax-rule (define-effects name ...)
  (begin (define (name . arguments) (apply perform 'name arguments)) ...))

(define-syntax handle
  (syntax-rules (return)
    [(_ body [(return value) result] [(operation parameter ...) k clause ...] ...)
     (let dispatch ([outcome (reset0 (finished body))])
       (match outcome
         [(finished value) result]
         [(request 'operation (list parameter ...) resume)
          (let ([k (compose1 dispatch resume)]) clause ...)]
         ...
         [(request other arguments resume)
          (dispatch (resume (apply perform other arguments)))]))]
    [(_ body clause ...) (handle body [(return value) value] clause ...)]))

(define-effects get put choose fail emit)

(define (with-state initial action)
  ((handle (action)
     [(return value) (λ (state) (list value state))]
     [(get) k (λ (state) ((k state) state))]
     [(put next) k (λ (_) ((k (void)) next))])
   initial))

(define (all-results action)
  (handle (action)
    [(return value) (list value)]
    [(choose options) k (append-map k options)]
    [(fail) k empty]))

(define (first-result action)
  (handle (action)
    [(choose options) k (ormap k options)]
    [(fail) k #f]))

(define (collecting action)
  (handle (action)
    [(return _) '()]
    [(emit item) k (cons item (k (void)))]))

(define (taking count action)
  (with-state count
    (thunk (handle (action)
             [(emit item) k (emit item)
                            (put (sub1 (get)))
                            (when (positive? (get)) (k (void)))]))))

;;; The order of the handlers decides whether backtracking undoes the state.

(define (pick)
  (define n (choose '(1 2 3 4)))
  (put (+ (get) n))
  (if (even? n) n (fail)))

(all-results (thunk (with-state 0 pick)))
(with-state 0 (thunk (all-results pick)))

;;; One search, two strategies

(define (change amount [coins '(25 10 5)])
  (cond [(zero? amount) '()]
        [(negative? amount) (fail)]
        [else (let ([coin (choose coins)])
                (cons coin (change (- amount coin) (memv coin coins))))]))

(first-result (thunk (change 30)))
(all-results (thunk (change 30)))

;;; An endless producer

(define (fibonacci [a 0] [b 1])
  (emit a)
  (fibonacci b (+ a b)))

(take-right (collecting (thunk (taking 100 fibonacci))) 2)
