#lang racket
;; The loops that take their elements one at a time still take the right ones.
(require (only-in racket/control shift reset) data/queue)
(define (try thunk) (with-handlers ([exn:fail? (λ (e) (car (string-split (exn-message e) "\n")))]) (thunk)))
(define (noisy x) (display x) x)

;; Streams
(map stream-length
     (list (stream (/ 0) (/ 0)) (stream-map / (in-range 3)) (stream-map / '(0 0))
           (stream-take (stream-map / (in-naturals)) 4) (stream-append (in-range 2) (stream (/ 0)) '(1))
           (for/stream ([i 3]) (/ i 0))))
(define mapped (stream-map noisy (in-range 3)))
(list (stream->list mapped) (stream->list mapped) (stream-ref mapped 2))
(stream->list (stream-cons 'a (stream-tail (in-range 5) 3)))
(stream->list (stream-filter odd? (stream-append (in-range 0) (in-range 4) '(5 6) (stream 7))))
(stream->list (stream-take (stream-take (in-naturals) 5) 2))
(list mapped (stream-rest mapped) (sequence-map - #(1)))
(define broken (stream (error 'first "failed")))
(define retried (stream-map (λ (x) (error 'mapped "failed")) (stream 1)))
(for*/list ([s (list broken retried)] [turn 2]) (try (λ () (stream-first s))))
(try (λ () (stream->list (stream-take (stream 1) 2))))

;; Sequences
(define items (vector 1 2 3))
(define derived (list (sequence-map - items) (sequence-filter odd? items) (in-sequences items 2 '() "a")))
(map sequence->list derived)
(vector-set! items 0 8)
(map sequence->list derived)
(sequence->list (sequence-map + (hash 1 2)))
(sequence->list (sequence-tail items 1))
(sequence->list (in-sequences '(1) (in-sequences) (in-sequences '(2) (in-sequences 1 '(3)))))
(for/list ([(a b) (in-sequences (hash 1 2) (in-indexed '(c)))]) (list a b))
(for/list ([turn 3] [x (in-cycle (in-port read (open-input-string "1 2 3 4 5")))]) x)
(map sequence-length (list 3 items "ab" (hash 1 2) (set 1)))

;; Hashes, against their lists, in each state of a table that grows and shrinks
(define (agrees? table)
  ;; No two keys have the same value, so indexing by value sorts the pairs.
  (define (sorted pairs)
    (define keys (make-vector 600 #f))
    (let fill ([rest pairs])
      (unless (null? rest) (vector-set! keys (cdar rest) (caar rest)) (fill (cdr rest))))
    (cons (length pairs) keys))
  (define all (sorted (hash->list table)))
  (define (same? pairs) (equal? (sorted pairs) all))
  (and (same? (for/list ([(key value) table]) (cons key value)))
       (same? (for/list ([(key value) (in-hash table)]) (cons key value)))
       (same? (for/list ([key (in-hash-keys table)] [value (in-hash-values table)]) (cons key value)))
       (same? (sequence->list (in-hash-pairs table)))
       (same? (sequence->list (in-dict-pairs table)))))
(for/list ([scale '(1 1000 1.5)])
  (define table (make-hash))
  (for/fold ([trie (hash)] [ok? #t] #:result ok?) ([turn 600])
    (define key (* scale (modulo (* turn 37) 101)))
    (define adds? (< (modulo turn 300) 140))
    (if adds? (hash-set! table key turn) (hash-remove! table key))
    (define next (if adds? (hash-set trie key turn) (hash-remove trie key)))
    (values next (and ok? (agrees? table) (agrees? next) (equal? table (hash-copy next))))))
(for/list ([(key value) (make-hash '((2 . a) (0 . b) (1 . c)))]) key)

;; Hashes that share most of their nodes, or none
(for/list ([key-of (list values number->string (λ (i) (* i 65536)))])
  (define (make order) (for/hash ([i order]) (values (key-of i) (list i))))
  (define all (make 300))
  (cons (equal? all (make (in-range 299 -1 -1)))
        (for/fold ([counts '(0 0 0)]) ([i 300])
          (define key (key-of i))
          (define without (hash-remove all key))
          (map (λ (count other) (if (and (equal? all other) (equal? other all)) (+ count 1) count))
               counts
               (list (hash-set without key (list i)) (hash-set all key 'other)
                     (hash-set without 'other (list i)))))))

;; A loop sees new values, and skips removed keys.
(for/list ([offset '(0 1000)])
  (define table (make-hash (for/list ([i 100]) (cons (+ i offset) 0))))
  (list (for/sum ([(key value) table])
          (for ([other (hash-keys table)]) (hash-update! table other add1))
          value)
        (let ([visits 0])
          (hash-for-each table (λ (key value)
                                 (set! visits (+ visits 1))
                                 (for ([other (hash-keys table)]) (hash-remove! table other))))
          visits)))
(length (reset (list (for/sum ([key (in-hash-keys (hash 'a 1 'b 2 'c 3))]) (shift k (append (k 0) (k 1)))))))

;; Sets, dictionaries and queues
(define (elements set) (sort (set->list set) <))
(map elements
     (list (for/set ([i 9] #:break (> i 6)) (modulo i 3)) (for*/mutable-seteqv ([i 2] [j 3]) (+ i j))
           (set-intersect (set 1 2 3) (set 2) (set 2 3)) (set-symmetric-difference (set 1) (set 1 2 3) (set 3 4))
           (list->set (stream->list (set->stream (set 4 5))))))
(list (subset? (set 1 2) (set 1)) (subset? (set 1) (set 1 2)) (subset? '(1 1) '(1)) (set=? '(1 1) '(1))
      (set=? (set 1) (set 2)) (set=? (set 1) (mutable-set 1)) (set=? '(1) '(1 2)) (subset? (set) (set)))
(for/list ([dict (list #(a b) '((x . 1) (y . 2)))]) (for/list ([(key value) (in-dict dict)]) (list key value)))
(define queue (make-queue))
(enqueue! queue 1)
(for/list ([x (in-queue queue)]) (when (< x 4) (enqueue! queue (+ x 1))) x)

;; Arrangements
(for/and ([count 6])
  (define items (range count))
  (and (equal? (sequence->list (in-permutations items)) (permutations items))
       (for/and ([size (cons #f (range 7))])
         (equal? (sequence->list (in-combinations items size)) (combinations items size)))))

;; Patterns
(define-match-expander anything (syntax-rules () [(_ name) name]))
(for/list ([value '(() (1) (1 2) (1 2 . 3))])
  (match value [(list (anything x) ..2) x] [_ #f]))
(match '(1 2 x 3 x 4) [(list a ... 'x b ...) #:when (= (length b) 3) (list a b)] [_ 'none])
(for/list ([value '((f) (f 1 2) (f 1 . 2))]) (match value [`(f ,rest ...) rest] [_ #f]))
(match '(1 2 3 4) [(list-no-order 3 1 others ...) others])
