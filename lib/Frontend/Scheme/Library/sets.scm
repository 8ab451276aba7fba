;; racket/set. A set holds a hash whose keys are its elements. As in Racket, a list
;; is a set too.

(%module racket/set)

(define-syntax-rule (%set-hash set) (%slot set 0))

(define (set? value) (and (%set? value) (%trie? (%set-hash value))))
(define (set-mutable? value) (and (%set? value) (%table? (%set-hash value))))
(define (generic-set? value) (or (%set? value) (list? value)))
(define (set-equal? value) (and (%set? value) (hash-equal? (%set-hash value))))
(define (set-eqv? value) (and (%set? value) (hash-eqv? (%set-hash value))))
(define (set-eq? value) (and (%set? value) (hash-eq? (%set-hash value))))

(define (%list-set who value) (%expect who list? value "generic-set?") value)

(define (%trie-of who set)
  (%expect who set? set "(and/c generic-set? (not/c set-mutable?))")
  (%set-hash set))

(define (%table-of who set) (%set-hash (%checked who set-mutable? set)))

;;; Making sets

;; Every set that is not made from another starts here, which the loops rely on.
(define (%new-set hash) (%set hash))

(define (%with-keys trie keys) (foldl (lambda (key trie) (hash-set trie key #t)) trie keys))

(define (%with-keys! table keys) (for-each (lambda (key) (hash-set! table key #t)) keys) table)

(define (set . items) (list->set items))
(define (seteqv . items) (list->seteqv items))
(define (seteq . items) (list->seteq items))
(define (mutable-set . items) (list->mutable-set items))
(define (mutable-seteqv . items) (list->mutable-seteqv items))
(define (mutable-seteq . items) (list->mutable-seteq items))

(define-syntax-rule (%define-list->set name fill make)
  (define (name items) (%check-list 'name items) (%new-set (fill (make) items))))

(%define-list->set list->set %with-keys make-immutable-hash)
(%define-list->set list->seteqv %with-keys make-immutable-hasheqv)
(%define-list->set list->seteq %with-keys make-immutable-hasheq)
(%define-list->set list->mutable-set %with-keys! make-hash)
(%define-list->set list->mutable-seteqv %with-keys! make-hasheqv)
(%define-list->set list->mutable-seteq %with-keys! make-hasheq)

(define-syntax-rule (for/set . loop) (%for/set #f make-immutable-hash loop))
(define-syntax-rule (for*/set . loop) (%for/set #t make-immutable-hash loop))
(define-syntax-rule (for/seteqv . loop) (%for/set #f make-immutable-hasheqv loop))
(define-syntax-rule (for*/seteqv . loop) (%for/set #t make-immutable-hasheqv loop))
(define-syntax-rule (for/seteq . loop) (%for/set #f make-immutable-hasheq loop))
(define-syntax-rule (for*/seteq . loop) (%for/set #t make-immutable-hasheq loop))
(define-syntax-rule (for/mutable-set . loop) (%for/mutable-set #f make-hash loop))
(define-syntax-rule (for*/mutable-set . loop) (%for/mutable-set #t make-hash loop))
(define-syntax-rule (for/mutable-seteqv . loop) (%for/mutable-set #f make-hasheqv loop))
(define-syntax-rule (for*/mutable-seteqv . loop) (%for/mutable-set #t make-hasheqv loop))
(define-syntax-rule (for/mutable-seteq . loop) (%for/mutable-set #f make-hasheq loop))
(define-syntax-rule (for*/mutable-seteq . loop) (%for/mutable-set #t make-hasheq loop))

(define-syntax-rule (%for/set nested? make (clauses . body))
  (%fold nested? ([keys trie (make)]) (%add-key trie) #f (%new-set keys) clauses body))
(define-syntax-rule (%add-key trie key) (hash-set trie key #t))

(define-syntax-rule (%for/mutable-set nested? make (clauses . body))
  (let ([table (make)]) (%fold nested? () (%add-key! table) #f (%new-set table) clauses body)))
(define-syntax-rule (%add-key! table key) (begin (hash-set! table key #t) (values)))

(define (set-copy set)
  (cond [(set-mutable? set) (%set (hash-copy (%set-hash set)))]
        [else (%checked 'set-copy set? set)]))

(define (set-copy-clear set)
  (if (%set? set)
      (%set (hash-copy-clear (%set-hash set)))
      (begin (%list-set 'set-copy-clear set) '())))

;;; Elements

(define (%set-elements who set) (if (%set? set) (hash-keys (%set-hash set)) (%list-set who set)))

(define (%set-sequence who set)
  (if (%set? set) (%in-set set) (%list-set who set)))

(define (in-set set) (%set-sequence 'in-set set))
(define (in-immutable-set set) (in-set (%checked 'in-immutable-set set? set)))
(define (in-mutable-set set) (in-set (%checked 'in-mutable-set set-mutable? set)))

(define (set->stream set)
  (if (%set? set) (%stream-node 'set->stream (in-set set)) (%list-set 'set->stream set)))

;; Runs `body` on each element for as long as it gives true, and says whether it always did.
(define-syntax-rule (%every-element (element set) body)
  (let ([all set] [test (lambda (element) body)])
    (if (%set? all)
        (for/and ([element (in-hash-keys (%set-hash all))]) (test element))
        (andmap test all))))

(define (set-for-each set procedure)
  (%expect 'set-for-each generic-set? set)
  (void (%every-element (element set) (begin (procedure element) #t))))

;; Racket gives these in the reverse of a loop's order.
(define (set->list set)
  (if (%set? set) (set-map set values) (%checked 'set->list generic-set? set)))

(define (set-map set procedure)
  (if (%set? set)
      (for/fold ([results '()]) ([element (in-hash-keys (%set-hash set))])
        (cons (procedure element) results))
      (map procedure (%list-set 'set-map set))))

(define (set-count set)
  (if (%set? set) (hash-count (%set-hash set)) (length (%list-set 'set-count set))))

(define (set-empty? set)
  (if (%set? set) (eq? (set-count set) 0) (null? (%list-set 'set-empty? set))))

(define (set-member? set value)
  (if (%set? set)
      (%hash-lookup 'set-member? (%set-hash set) value #f)
      (and (member value (%list-set 'set-member? set)) #t)))

(define (%expect-filled-set who set)
  (%expect who generic-set? set)
  (when (set-empty? set) (%argument-error who "(and/c set? (not/c set-empty?))" set)))

(define (set-first set)
  (%expect-filled-set 'set-first set)
  (if (%set? set) (%hash-first-key (%set-hash set)) (car set)))

(define (set-rest set)
  (%expect-filled-set 'set-rest set)
  (if (%set? set) (%set (hash-remove (%trie-of 'set-rest set) (set-first set))) (cdr set)))

;;; Changing

(define (set-add set value)
  (cond [(%set? set) (%set (hash-set (%trie-of 'set-add set) value #t))]
        [(member value (%list-set 'set-add set)) set]
        [else (cons value set)]))

(define (set-remove set value)
  (if (%set? set)
      (%set (hash-remove (%trie-of 'set-remove set) value))
      (remove* (list value) (%list-set 'set-remove set))))

(define (set-clear set)
  (when (%set? set) (%trie-of 'set-clear set))
  (set-copy-clear set))

(define (set-add! set value) (hash-set! (%table-of 'set-add! set) value #t))
(define (set-remove! set value) (hash-remove! (%table-of 'set-remove! set) value))
(define (set-clear! set) (hash-clear! (%table-of 'set-clear! set)))

;;; Several sets

(define (%expect-comparable who set others)
  (%expect who generic-set? set)
  (for ([other (in-list others)])
    (cond [(not (%set? set)) (%expect who list? other)]
          [(not (%set? other)) (%argument-error who "set?" other)]
          [(not (eq? (%hash-equivalence who (%set-hash set))
                     (%hash-equivalence who (%set-hash other))))
           (raise-arguments-error who "set arguments have incompatible equivalence predicates"
                                  "first set" set "incompatible set" other)])))

(define (%within? who smaller larger)
  (%expect-comparable who smaller (list larger))
  (and (or (not (%set? smaller)) (<= (set-count smaller) (set-count larger)))
       (%every-element (element smaller) (set-member? larger element))))

(define (subset? smaller larger) (%within? 'subset? smaller larger))

(define (set=? this that)
  (%expect-comparable 'set=? this (list that))
  (and (or (not (%set? this)) (eq? (set-count this) (set-count that)))
       (subset? this that)
       (or (%set? this) (subset? that this))))

(define (proper-subset? smaller larger)
  (and (%within? 'proper-subset? smaller larger) (not (subset? larger smaller))))

(define-syntax-rule (%define-set-operation (name set others) body)
  (define (name set . others)
    (%expect-comparable 'name set others)
    (when (%set? set) (%trie-of 'name set))
    body))

(define (%fold-elements step set others)
  (for*/fold ([set set]) ([other (in-list others)] [element (in-list (%set-elements 'in-set other))])
    (step set element)))

;; A set like `model`, of the elements of `set` that pass.
(define (%set-filter keep? set model)
  (for/fold ([kept (set-copy-clear model)])
            ([element (in-list (%set-elements 'in-set set))] #:when (keep? element))
    (if (%set? kept) (set-add kept element) (cons element kept))))

(define ((%in-every? sets) element) (andmap (lambda (set) (set-member? set element)) sets))
(define ((%in-none? sets) element) (not (ormap (lambda (set) (set-member? set element)) sets)))

;; Changing the largest keeps a loop of unions from taking quadratic time.
(define (%fold-into-largest step set others)
  (let* ([all (cons set others)]
         [start (if (%set? set) (argmax set-count (filter set? all)) set)])
    (%fold-elements step start (remq start all))))

(%define-set-operation (set-union set others) (%fold-into-largest set-add set others))

(%define-set-operation (set-intersect set others)
  (let* ([all (cons set others)] [smallest (if (%set? set) (argmin set-count all) set)])
    (%set-filter (%in-every? (remq smallest all)) smallest set)))

(%define-set-operation (set-subtract set others)
  (if (and (%set? set) (< (apply + (map set-count others)) (set-count set)))
      (%fold-elements set-remove set others)
      (%set-filter (%in-none? others) set set)))

(%define-set-operation (set-symmetric-difference set others)
  (%fold-into-largest
   (lambda (set element) ((if (set-member? set element) set-remove set-add) set element))
   set others))

(define (%all-elements sets) (append-map (lambda (set) (%set-elements 'in-set set)) sets))

(define-syntax-rule (%define-set-change (name set others element) elements action)
  (define (name set . others)
    (%table-of 'name set)
    (%expect-comparable 'name set others)
    (for ([element (in-list elements)]) action)))

(%define-set-change (set-union! set others element) (%all-elements others)
  (set-add! set element))

(%define-set-change (set-subtract! set others element) (%all-elements others)
  (set-remove! set element))

(%define-set-change (set-intersect! set others element) (%all-elements (list set))
  (unless ((%in-every? others) element) (set-remove! set element)))

(%define-set-change (set-symmetric-difference! set others element) (%all-elements others)
  ((if (set-member? set element) set-remove! set-add!) set element))
