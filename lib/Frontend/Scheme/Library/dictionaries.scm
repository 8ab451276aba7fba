;; racket/dict: one interface to hashes, vectors and lists of pairs.

(%module racket/dict)

(define (%pairs? value) (and (list? value) (andmap pair? value)))

(define (dict? value) (or (hash? value) (vector? value) (%pairs? value)))

(define (dict-mutable? dict)
  (%expect 'dict-mutable? dict? dict)
  (not (or (pair? dict) (null? dict) (immutable? dict))))

(define (dict-can-remove-keys? dict) (not (vector? (%checked 'dict-can-remove-keys? dict? dict))))

(define (dict-can-functional-set? dict)
  (or (%trie? (%checked 'dict-can-functional-set? dict? dict)) (list? dict)))

(define-syntax-rule (%dict-case who dict on-hash on-vector on-pairs)
  (cond [(hash? dict) on-hash]
        [(vector? dict) on-vector]
        [else (%expect who %pairs? dict "dict?") on-pairs]))

(define (%expect-mutable-dict who dict) (%expect who dict-mutable? dict "mutable-dict?"))

(define (%expect-functional-dict who dict)
  (%expect who dict-can-functional-set? dict "functional-update-dict?"))

;;; Looking up

(define (%dict-lookup who dict key)
  (%dict-case who dict
              (%hash-lookup who dict key (%absent))
              (if (and (fixnum? key) (< -1 key (vector-length dict))) (vector-ref dict key) (%absent))
              (let ([found (assoc key dict)]) (if found (cdr found) (%absent)))))

(define (%no-entry dict key)
  (cond [(hash? dict) (hash-ref dict key)]
        [(vector? dict) (vector-ref dict key)]
        [else (%contract-fault "dict-ref: no value for key: ~e in: ~e" key dict)]))

(define (dict-ref dict key [default (lambda () (%no-entry dict key))])
  (let ([found (%dict-lookup 'dict-ref dict key)])
    (if (eq? found (%absent)) (%default default) found)))

(define (dict-has-key? dict key) (not (eq? (%dict-lookup 'dict-has-key? dict key) (%absent))))

(define (dict-count dict)
  (%dict-case 'dict-count dict (hash-count dict) (vector-length dict) (length dict)))

(define (dict-empty? dict) (eq? (dict-count (%checked 'dict-empty? dict? dict)) 0))

;;; Changing

(define (dict-set dict key value)
  (%expect-functional-dict 'dict-set dict)
  (if (hash? dict)
      (hash-set dict key value)
      (let loop ([pairs dict])
        (cond [(null? pairs) (list (cons key value))]
              [(equal? (caar pairs) key) (cons (cons key value) (cdr pairs))]
              [else (cons (car pairs) (loop (cdr pairs)))]))))

(define (dict-set! dict key value)
  (%expect-mutable-dict 'dict-set! dict)
  (if (hash? dict) (hash-set! dict key value) (vector-set! dict key value)))

(define (dict-set* dict . items)
  (%expect-functional-dict 'dict-set* dict)
  (foldl (lambda (pair dict) (dict-set dict (car pair) (cdr pair))) dict (%pair-up 'dict-set* items)))

(define (dict-set*! dict . items)
  (%expect-mutable-dict 'dict-set*! dict)
  (for-each (lambda (pair) (dict-set! dict (car pair) (cdr pair))) (%pair-up 'dict-set*! items)))

(define (dict-remove dict key)
  (%expect-functional-dict 'dict-remove dict)
  (if (hash? dict) (hash-remove dict key) (remf (lambda (pair) (equal? (car pair) key)) dict)))

(define (dict-remove! dict key) (%expect-mutable 'dict-remove! dict) (hash-remove! dict key))
(define (dict-clear! dict) (%expect-mutable 'dict-clear! dict) (hash-clear! dict))

(define (dict-clear dict)
  (%expect-functional-dict 'dict-clear dict)
  (if (hash? dict) (hash-clear dict) '()))

(define (dict-copy dict) (%dict-case 'dict-copy dict (hash-copy dict) (vector-copy dict) dict))

(define (dict-ref! dict key default)
  (dict-ref dict key (lambda () (let ([value (%default default)]) (dict-set! dict key value) value))))

(define (dict-update dict key update [default (lambda () (%no-entry dict key))])
  (dict-set dict key (update (dict-ref dict key default))))

(define (dict-update! dict key update [default (lambda () (%no-entry dict key))])
  (dict-set! dict key (update (dict-ref dict key default))))

;;; Traversing

(define (%dict-entries who dict)
  (%dict-case who dict
              (hash->list dict)
              (build-list (vector-length dict) (lambda (index) (cons index (vector-ref dict index))))
              dict))

(define (dict->list dict) (%dict-entries 'dict->list dict))
(define (dict-keys dict) (map car (%dict-entries 'dict-keys dict)))
(define (dict-values dict) (map cdr (%dict-entries 'dict-values dict)))

;; `element` takes a key and its value.
(define (%dict-sequence who dict element)
  (%dict-case who dict
              (%hash-sequence who dict element)
              (%indices (vector-length dict) (lambda (index) (element index (vector-ref dict index))))
              (%make-sequence (lambda (self) dict) pair?
                              (lambda (pairs) (element (caar pairs) (cdar pairs)))
                              cdr)))

(define (in-dict dict) (%dict-sequence 'in-dict dict %both))
(define (in-dict-keys dict) (%dict-sequence 'in-dict-keys dict %key))
(define (in-dict-values dict) (%dict-sequence 'in-dict-values dict %value))
(define (in-dict-pairs dict) (%dict-sequence 'in-dict-pairs dict cons))

(define (dict-map dict procedure)
  (map (lambda (entry) (procedure (car entry) (cdr entry))) (%dict-entries 'dict-map dict)))

(define (dict-for-each dict procedure)
  (for ([(key value) (%dict-sequence 'dict-for-each dict %both)]) (procedure key value)))
