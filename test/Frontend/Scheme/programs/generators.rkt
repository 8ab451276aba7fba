#lang racket
;; Generators three ways, and the same-fringe problem.
(require racket/control racket/generator)

(define-struct node (left right) #:transparent)

(define (walk tree visit)
  (cond [(node? tree) (walk (node-left tree) visit) (walk (node-right tree) visit)]
        [else (visit tree)]))

;;; With call/cc

(define (fringe/cc tree)
  (define return #f)
  (define (resume)
    (walk tree (λ (leaf) (let/cc k (set! resume (λ () (k #f))) (return leaf))))
    (return eof))
  (λ () (call/cc (λ (k) (set! return k) (resume)))))

;;; With shift, as an applicable structure

(struct cursor ([next #:mutable])
  #:property prop:procedure
  (λ (self) ((cursor-next self))))

(define (fringe/shift tree)
  (letrec ([self (cursor
                  (thunk (reset (walk tree (λ (leaf)
                                             (shift k (set-cursor-next! self k) leaf)))
                                eof)))])
    self))

;;; With the library

(define (fringe/library tree) (generator () (walk tree yield) eof))

(define (same-fringe? fringe . trees)
  (define cursors (map fringe trees))
  (let loop ()
    (match (remove-duplicates (map (λ (next) (next)) cursors))
      [(list (? eof-object?)) #t]
      [(list _) (loop)]
      [_ #f])))

(define (lean-left leaves) (foldl (λ (leaf tree) (make-node tree leaf)) (car leaves) (cdr leaves)))
(define (lean-right leaves) (foldr make-node (last leaves) (drop-right leaves 1)))
(define (balanced leaves)
  (if (empty? (rest leaves))
      (first leaves)
      (let-values ([(front back) (split-at leaves (quotient (length leaves) 2))])
        (node (balanced front) (balanced back)))))

(balanced '(a b c))

(for ([fringe (list fringe/cc fringe/shift fringe/library)])
  (define leaves (build-list 200 identity))
  (printf "~a: ~a ~a\n" (object-name fringe)
          (same-fringe? fringe (lean-left leaves) (lean-right leaves) (balanced leaves))
          (same-fringe? fringe (balanced leaves) (balanced (list-set leaves 150 'x)))))

;;; Pipelines

(define (permutations-of items)
  (in-generator
   (let go ([left items] [chosen '()])
     (if (null? left)
         (yield (reverse chosen))
         (for ([item left]) (go (remove item left) (cons item chosen)))))))

(for/list ([p (permutations-of (string->list "abc"))]) (list->string p))

(define primes
  (let ([seen (mutable-set)] [n 1])
    (infinite-generator
     (set! n (add1 n))
     (unless (for/or ([p (in-set seen)]) (zero? (remainder n p)))
       (set-add! seen n)
       (yield n)))))

(for/list ([p (in-producer primes)] #:break (> p 40)) p)

(define average
  (generator (x)
    (let loop ([total x] [count 1])
      (loop (+ total (yield (/ total count))) (add1 count)))))

(generator-state average)
(map average '(10 20 60 5))
(generator-state average)
