#lang racket
;; Logic programming in direct style: unification, and a search that takes turns
;; between branches.
(require racket/control)

(struct var (name)
  #:methods gen:custom-write
  [(define (write-proc v port mode) (fprintf port "?~a" (var-name v)))])

(define substitution (hasheq))

(define (walk term)
  (if (var? term)
      (let ([bound (hash-ref substitution term term)])
        (if (eq? bound term) term (walk bound)))
      term))

(define (resolve term)
  (match (walk term)
    [(cons a d) (cons (resolve a) (resolve d))]
    [other other]))

(define (fail) (shift k empty-stream))

(define (== left right)
  (match* ((walk left) (walk right))
    [(x x) (void)]
    [((? var? v) t) (set! substitution (hash-set substitution v t))]
    [(t (? var? v)) (== v t)]
    [((cons a d) (cons b e)) (== a b) (== d e)]
    [(_ _) (fail)]))

;; A stream of answers holds #f wherever the search may change branch.
(define (interleave . streams)
  (match (filter-not stream-empty? streams)
    ['() empty-stream]
    [(cons s others)
     (stream-cons (stream-first s) (apply interleave `(,@others ,(stream-rest s))))]))

(define (branch . goals)
  (define saved substitution)
  ((shift k (apply interleave
                   (for/list ([goal goals])
                     (stream-cons #f (begin (set! substitution saved) (k goal))))))))

(define-syntax-rule (conde [goal ...] ...) (branch (λ () goal ...) ...))
(define-syntax-rule (fresh (x ...) goal ...) (let ([x (var 'x)] ...) goal ...))

(define-syntax-rule (run n (x ...) goal ...)
  (for/list ([answer (stream-filter values
                                    (reset (fresh (x ...)
                                             goal ...
                                             (list (resolve (list x ...))))))]
             [_ (in-range n)])
    answer))

(define (appendo front back both)
  (conde [(== front '()) (== back both)]
         [(fresh (a d rest)
            (== front (cons a d))
            (== both (cons a rest))
            (appendo d back rest))]))

(define (membero x items)
  (fresh (a d)
    (== items (cons a d))
    (conde [(== x a)] [(membero x d)])))

(define (righto x y items)
  (fresh (more)
    (conde [(== items (list* x y more))]
           [(fresh (a) (== items (cons a more)) (righto x y more))])))

(define (nexto x y items) (conde [(righto x y items)] [(righto y x items)]))

(run 10 (x y) (appendo x y '(1 2 3)))
(run 3 (x y z) (appendo x y z))

(define (house #:colour [colour (var '_)] #:owner [owner (var '_)] #:pet [pet (var '_)]
               #:drink [drink (var '_)] #:sport [sport (var '_)])
  (list colour owner pet drink sport))

(define (zebra street)
  (== street (list (house #:owner 'norwegian) (house) (house #:drink 'milk) (house) (house)))
  (nexto (house #:owner 'norwegian) (house #:colour 'blue) street)
  (righto (house #:colour 'ivory) (house #:colour 'green #:drink 'coffee) street)
  (for-each (curryr membero street)
            (list (house #:owner 'english #:colour 'red)
                  (house #:owner 'spanish #:pet 'dog)
                  (house #:owner 'ukrainian #:drink 'tea)
                  (house #:sport 'golf #:pet 'snails)
                  (house #:sport 'chess #:colour 'yellow)
                  (house #:sport 'judo #:drink 'juice)
                  (house #:sport 'polo #:owner 'japanese)))
  (nexto (house #:sport 'darts) (house #:pet 'fox) street)
  (nexto (house #:sport 'chess) (house #:pet 'horse) street)
  (membero (house #:pet 'zebra) street))

(for* ([answer (run 1 (street) (zebra street))] [h (car answer)])
  (displayln (string-trim (string-append* (map (λ (x) (~a x #:min-width 10)) h)))))
