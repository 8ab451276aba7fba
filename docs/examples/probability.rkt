#lang racket
;; Exact inference, after Kiselyov and Shan's "Embedded Probabilistic
;; Programming". A model is an ordinary procedure, and `shift` turns it into a
;; lazy search tree.
(require racket/control)

(struct leaf (value))

;; A tree is a list of (probability . branch), and a branch is a leaf or a thunk.
(define (sample weighted)
  (shift k (for/list ([choice (in-list weighted)])
             (match-define (cons value p) choice)
             (cons p (λ () (k value))))))

(define (flip [p 1/2]) (sample `((#t . ,p) (#f . ,(- 1 p)))))
(define (uniform items) (sample (map (curryr cons (/ (length items))) items)))
(define (observe ok?) (unless ok? (sample '())))

(define (infer model #:depth [limit +inf.0])
  (define weights (make-hash))
  (let explore ([tree (reset (list (cons 1 (leaf (model)))))] [mass 1] [depth 0])
    (for ([branch tree])
      (match branch
        [(cons p (leaf value)) (hash-update! weights value (curry + (* mass p)) 0)]
        [(cons p more) #:when (< depth limit) (explore (more) (* mass p) (add1 depth))]
        [_ (void)])))
  (define total (apply + (hash-values weights)))
  (sort (for/list ([(value weight) (in-hash weights)]) (cons value (/ weight total)))
        string<? #:key (compose ~a car)))

(define (show title distribution)
  (displayln title)
  (for ([entry distribution])
    (match-let ([(cons value p) entry])
      (printf "  ~a ~a ~a\n"
              (~a value #:width 6)
              (~r p #:precision '(= 4))
              (make-string (exact-round (* 40 p)) #\#)))))

(define (lawn)
  (let* ([rain (flip 3/10)]
         [sprinkler (flip)]
         [wet (or (and rain (flip 9/10)) (and sprinkler (flip 4/5)) (flip 1/10))])
    (observe wet)
    (if rain 'rain 'dry)))

(define ((monty-hall switch?))
  (define doors '(1 2 3))
  (define prize (uniform doors))
  (define picked (uniform doors))
  (define opened (uniform (remove* (list prize picked) doors)))
  (define final (if switch? (first (remv* (list picked opened) doors)) picked))
  (if (= final prize) 'car 'goat))

(define (geometric) (if (flip) 0 (add1 (geometric))))

;; Inferring a part first keeps the tree small: it has 6 × 51 branches, not 6¹⁰.
(define (dice count)
  (for/fold ([sums '((0 . 1))]) ([_ count])
    (infer (thunk (+ (sample sums) (uniform (range 1 7)))))))

(show "The lawn is wet" (infer lawn))
(show "Switching doors" (infer (monty-hall #t)))
(show "Tails before a head" (infer geometric #:depth 5))
(argmax cdr (dice 10))
