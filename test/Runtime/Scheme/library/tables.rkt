#lang racket
(require "../Inputs/show.rkt" data/queue racket/hash)
(struct point (x y) #:transparent)
(define fixed (hash 'a 1 'b 2))
(define keys (list 1 1.0 -0.0 +nan.0 (expt 10 30) 1/2 "s" #\s 's '(1 2) #(1 2) (point 1 2) (box 1) fixed (set 1 2)))

;; Both kinds of hash, through growth and shrinking, against a vector.
(random-seed 7)
(define model (make-vector 600 #f))
(define (key-of index) (case (modulo index 3) [(0) (* index 4096)] [(1) (- index)] [else (list (~a index))]))
(define table (make-hash))
(define trie
  (for/fold ([trie (hash)]) ([turn 6000])
    (define index (random 600))
    (define adds? (< (random 6000) (- 6000 turn)))
    (vector-set! model index (and adds? turn))
    (cond [adds? (hash-set! table (key-of index) turn) (hash-set trie (key-of index) turn)]
          [else (hash-remove! table (key-of index)) (hash-remove trie (key-of index))])))
(for/list ([hash (list table trie)])
  (list (hash-count hash) (equal? model (build-vector 600 (lambda (index) (hash-ref hash (key-of index) #f))))))

(show (hash-count (for/hash ([key keys]) (values key 0))) (hash-ref (hash (set 2 1) 'found) (last keys))
      (hash-ref (hasheqv 1.5 'found) (/ 3.0 2)) (hash-ref (hasheq (list 1) 0) (list 1) 'absent)
      (hash-update fixed 'c add1 0) (hash-set* fixed 'a 0 'z 9) (hash-remove fixed 'a) (hash-copy fixed)
      (hash-union fixed (hash 'a 5) #:combine +) (equal? fixed (hash-copy fixed)) (hash-ref! (make-hash) 1 list)
      (hash->list (hash "b" 1 2 2 'a 3) #t) (hash-keys (for/hash ([key '(1000 5 300 20 17 16 1 0 33 -1)]) (values key 0)))
      (hash-keys (for/hash ([key "zebra"]) (values key 0))) (hash-keys (make-hash '((2 . 0) (0 . 0) (1 . 0))))
      (hash-ref fixed 'c) (hash-set! fixed 'c 1) (hash-update fixed 'c add1) (hash 1)

      (set 3 1 2 1) (list (seteq) (mutable-seteqv 1)) (~s (set "a")) (set->list (set 1 2 3)) (set-map (set 1 2) -)
      (set-union (set 1) (set 2 3) (set 20)) (set-intersect (set 1 2 3) (set 2 3 4)) (set-subtract (set 1 2 3) (set 2))
      (set-symmetric-difference (set 1 2) (set 2 3)) (set-first (set 2 1)) (set-rest (set 2 1)) (set-count (set))
      (subset? (set 1) (set 1 2)) (proper-subset? (set 1) (set 1)) (set=? (set 1) (mutable-set 1))
      (equal? (set 1) (mutable-set 1)) (set? (mutable-set)) (for/set ([n (set 1 2 3)]) (quotient n 2))
      (let ([seen (mutable-set 1 2)]) (set-add! seen 3) (set-remove! seen 1) (set-union! seen (set 5)) seen)
      (set-add '(1 2) 3) (set-union '(1 2) '(3 2 4)) (set-intersect '(1 2 3) '(3 2)) (set-subtract '(1 2 3) '(2))
      (set-remove '(1 2 1) 1) (set-member? '(1) 1) (set-symmetric-difference '(1 2) '(2 3))
      (set-union (set) (seteq))

      (dict-ref '((a . 1)) 'a) (dict-ref #(x y) 1) (dict-ref fixed 'c #f) (dict-set '((a . 1) (b . 2)) 'a 3)
      (dict-set '((a . 1)) 'b 2) (dict-remove '((a . 1) (b . 2) (a . 3)) 'a) (dict-update '() 'a add1 0)
      (dict->list #(x y)) (for/list ([(key value) (in-dict '((a . 1)))]) (list value key)) (dict? '(1))
      (dict-ref '((a . 1)) 'b)

      (let ([queue (make-queue)])
        (for ([number 3]) (enqueue! queue number))
        (enqueue-front! queue 'first)
        (list (dequeue! queue) (queue-length queue) (for/list ([element queue]) element))))
