#lang racket
;; Does something small to each container, as often as the container is large.
;; The input is that size.
(require data/queue)
(define size (read))
(define items (range size))
(define table (make-hash (map (λ (i) (cons (+ i 1000) i)) items)))
(define trie (for/hash ([i items]) (values i i)))
(define all (list->set items))
(define slots (list->vector items))
(define queue (make-queue))
(for ([i items]) (enqueue! queue i))

(define-syntax-rule (repeat body ...) (begin (for ([i size]) body) ...))
(define-syntax-rule (first-of sequence) (for/first ([x sequence]) x))
(define-syntax-rule (stopping stop body) (let/ec k (let ([stop (λ ignored (k 0))]) body)))

(repeat (list? items) (first-of items) (for/first ([x (in-list items)]) x) (ormap values items)
        (andmap < items items) (index-of items 3) (index-where items odd?) (remove 2 items)
        (list-set items 1 0) (list-prefix? items '(1)) (take-common-prefix items '(0 2))
        (stream? items) (stream-first (stream-map - items)) (sequence-ref items 1) (set-first items)
        (stopping stop (for-each stop items)) (stopping stop (foldl stop 0 items)))
(for ([hash (list table trie)])
  (repeat (for/first ([(key value) hash]) key) (for/first ([key (in-hash-keys hash)]) key)
          (first-of (in-hash-pairs hash)) (first-of (in-dict-values hash)) (sequence-length hash)
          (stopping stop (hash-for-each hash stop)) (stopping stop (dict-for-each hash stop))
          (hash-keys-subset? hash #hash())))
(repeat (first-of all) (first-of (in-set all)) (stream-first (set->stream all)) (subset? all (set 1))
        (equal? trie (hash-set trie 0 'other)) (set=? all (set 1)) (set-intersect all (set 1)) (set-symmetric-difference (set 1) all)
        (stopping stop (set-map all stop)) (set->list items) (set-rest items)
        (stopping stop (set-for-each all stop)) (first-of queue) (first-of (in-dict-keys slots)))

;; Each tail of a list, and each list on the way to a long one.
(let loop ([items items]) (match items [(list x rest ...) (loop rest)] [_ 'tails]))
(let loop ([items items]) (match items [(list x rest ..1) (loop rest)] [_ 'tails]))
(let loop ([items items]) (match items [`(,x ,rest ...) (loop rest)] [_ 'tails]))
(for/fold ([grown '()] #:result (length grown)) ([i size]) (and (list? grown) (cons i grown)))
(let ([dotted (append items 'dot)]) (for/or ([i size]) (list? dotted)))
(match items [(list before ... 1 after ...) before])
(match items [(list-no-order (== (- size 1)) others ...) (length others)])

((apply compose (make-list size add1)) 0)
