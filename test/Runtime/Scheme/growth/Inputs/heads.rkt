#lang racket
;; No loop keeps what it has passed. Each of these would need several times the
;; memory that the test allows.
(require racket/generator)
(define size 50000)
(define (count-to end) (let from ([i 0]) (if (< i end) (stream-cons i (from (+ i 1))) empty-stream)))
(define-syntax-rule (numbers) (count-to size))
(define (last? i) (= i (- size 1)))
(define (total sequence) (for/sum ([x sequence]) x))

(total (numbers))
(for*/last ([x (in-stream (numbers))] [y 1]) x)
(stream-for-each void (numbers))
(stream-fold + 0 (numbers))
(list (stream-count odd? (numbers)) (stream-ormap last? (numbers)) (stream-andmap values (numbers)))
(list (stream-length (numbers)) (stream-ref (numbers) (- size 1)) (sequence-ref (numbers) (- size 1)))
(total (stream-take (stream-map add1 (stream-append (numbers) (numbers))) (+ size 9)))
(stream-first (stream-map - (stream-filter last? (numbers))))
(total (for/stream ([x (numbers)]) x))
(total (sequence->stream (numbers)))
(total (in-sequences (numbers) (numbers)))
(total (sequence-map add1 (in-sequences (numbers))))
(total (sequence-filter odd? (in-sequences (numbers))))
(for/last ([(x i) (in-indexed (numbers))]) i)
(for/last ([(x y) (in-parallel (numbers) (numbers))]) y)
(for/last ([slice (in-slice 2 (numbers))]) slice)
(let-values ([(more? next) (sequence-generate (numbers))]) (let loop () (when (more?) (next) (loop))))
(let ([head (numbers)])
  (total (make-do-sequence (λ () (values stream-first stream-rest head (negate stream-empty?) #f #f)))))

;; A program's own search, inside a delayed expression.
(define (keep test? stream)
  (if (test? (stream-first stream))
      (stream-cons (stream-first stream) (keep test? (stream-rest stream)))
      (keep test? (stream-rest stream))))
(stream-ref (keep (λ (i) (or (zero? i) (last? i))) (numbers)) 1)

;; These remember nothing, so it costs nothing to hold them.
(define held
  (list (stream-map add1 (in-range size)) (stream-take (in-naturals) size) (stream-rest (in-range size))
        (stream-cons 0 (in-range size)) (stream-append (in-range size) (in-range size))
        (sequence-map add1 size) (sequence-filter odd? size) (in-sequences size size)
        (sequence-append size size) (sequence-tail size 1)))
(map total held)
(length held)

;; A generator holds only what it will need.
(define finished
  (for/list ([i 100])
    (let ([next (generator () (let ([big (make-vector 50000 i)]) (yield 0) (vector-ref big i)))])
      (next) (next) next)))
(for/sum ([next finished]) (next))
(let ([next (generator () (for ([x (numbers)]) (when (or (zero? x) (last? x)) (yield x))))]) (next) (next))

(set-count (for/set ([i (* 8 size)]) (modulo i 3)))
(set-count (for/mutable-set ([i (* 8 size)]) (modulo i 3)))
(for/first ([p (in-permutations (range 20))] [i (in-naturals)] #:when (= i 9)) p)
(for/first ([c (in-combinations (range 60))] [i (in-naturals)] #:when (= i 9)) c)
(for/first ([c (in-combinations (range 60) 9)] [i (in-naturals)] #:when (= i 9)) c)
