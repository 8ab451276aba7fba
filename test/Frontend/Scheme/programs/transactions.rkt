#lang racket
;; Bank transfers as optimistic transactions. A task pauses at each read, so
;; another can commit in between, and a stale one starts again.
(require racket/control)

(struct account (name [balance #:mutable] [version #:mutable]))
(struct exn:overdrawn exn:fail (shortfall))

(define task-tag (make-continuation-prompt-tag 'task))
(define (pause) (shift-at task-tag k k))

(define (run-in-turns . tasks)
  (let loop ([queue (for/list ([task tasks]) (λ (_) (reset-at task-tag (task) #f)))])
    (match queue
      ['() (void)]
      [(cons next waiting)
       (define rest-of-task (next (void)))
       (loop (if rest-of-task (append waiting (list rest-of-task)) waiting))])))

;; A transaction's answer is a function of its log: the versions read, and the writes.
(struct log (reads writes))

(define (balance-of a)
  (shift k (match-lambda
             [(log reads writes)
              (define value (hash-ref writes a (λ () (account-balance a))))
              (define seen (hash-update reads a values (account-version a)))
              (pause)
              ((k value) (log seen writes))])))

(define (set-balance! a value)
  (shift k (λ (before)
             ((k (void)) (struct-copy log before [writes (hash-set (log-writes before) a value)])))))

(define (call-atomically label body #:attempt [attempt 1])
  (match-define (log reads writes) ((reset (body) values) (log (hasheq) (hasheq))))
  (cond
    [(for/and ([(a version) reads]) (= version (account-version a)))
     (for ([(a value) writes])
       (set-account-balance! a value)
       (set-account-version! a (add1 (account-version a))))
     (printf "~a commits on attempt ~a\n" label attempt)]
    [else (call-atomically label body #:attempt (add1 attempt))]))

(define-syntax-rule (atomically label body ...) (call-atomically label (λ () body ...)))

(define ((transfer from to amount))
  (define label (format "~a → ~a" (account-name from) (account-name to)))
  (with-handlers ([exn:overdrawn? (λ (e) (printf "~a: ~a by ~a\n" label (exn-message e)
                                                 (exn:overdrawn-shortfall e)))])
    (atomically label
      (set-balance! to (+ (balance-of to) amount))
      (define left (- (balance-of from) amount))
      (when (negative? left)
        (raise (exn:overdrawn "overdrawn" (current-continuation-marks) (- left))))
      (set-balance! from left))))

(match-define (and accounts (list rent food savings))
  (for/list ([name '(rent food savings)] [balance '(100 50 1/2)]) (account name balance 0)))

(run-in-turns (transfer rent food 60) (transfer rent savings 70)
              (transfer food savings 25/2) (transfer savings rent 10))
(for/list ([a accounts]) (cons (account-name a) (account-balance a)))
(for/sum ([a accounts]) (account-balance a))
