;; Racket's names for Chez Scheme's own procedures. Macros, so that they cost nothing.

(define-syntax define-alias
  (syntax-rules ()
    [(_ (name . arguments) call) (define-syntax name (syntax-rules () [(_ . arguments) call]))]))

(define-alias (current-process-milliseconds) (cpu-time))
(define-alias (sort items less?) (list-sort less? items))
(define-alias (foldl procedure start items) (fold-left procedure start items))
(define-alias (foldr procedure start items) (fold-right procedure start items))
(define-alias (make-hash) (make-hashtable equal-hash equal?))
(define-alias (make-hasheqv) (make-eqv-hashtable))
(define-alias (make-hasheq) (make-eq-hashtable))
(define-alias (hash-count table) (hashtable-size table))
(define-alias (hash-ref table key default) (hashtable-ref table key default))
(define-alias (hash-set! table key value) (hashtable-set! table key value))
(define-alias (hash-update! table key update default) (hashtable-update! table key update default))
(define-alias (arithmetic-shift bits count) (ash bits count))
