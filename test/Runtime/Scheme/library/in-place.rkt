#lang racket
;; Procedures that go through a vector, a queue or a set without a copy of it.
(require data/queue)
(define-syntax-rule (show form ...)
  (begin (println (with-handlers ([exn:fail:contract? (λ (e) 'refused)]) form)) ...))

(show (vector-filter odd? #(1 2 3)) (vector-filter-not (λ (x) (memv x '(2))) #(1 2 3))
      (vector-filter odd? #()) (vector-filter odd? '(1)) (vector-filter cons #(1))
      (vector-argmin abs #(3 -1 1 2)) (vector-argmax abs #(-3 1 3)) (vector-argmin - #(7))
      (vector-argmin abs #()) (vector-argmax values #(1 a))
      (let ([items (vector 1 2 3)]) (vector-filter (λ (x) (vector-set! items 2 9)) items)))

(define-syntax-rule (sorted items argument ...)
  (let ([copy (vector-copy items)]) (vector-sort! copy argument ...) copy))
(show (sorted #(1 2 3) <) (sorted #(1 3 2) <) (sorted #(3 1 2 0) < 1 3) (sorted #(3 2 1 0) < 1 3)
      (sorted #(1 2 3) < #:key -) (sorted #(1 2 3) < #:key - #:cache-keys? #t) (sorted #() <)
      (sorted #(1 2) < 1 5) (sorted #(1) 0) (vector-sort! #(1 2) <))

(define (filtered keep? . items)
  (let ([queue (make-queue)])
    (for ([item items]) (enqueue! queue item))
    (queue-filter! queue keep?)
    (enqueue! queue 'last)
    (list (queue-length queue) (queue->list queue))))
(show (filtered odd?) (filtered odd? 2 4) (filtered odd? 1 2) (filtered odd? 2 1 4 6 3))

(show (for/list ([x (set #f)]) x) (for/list ([x (mutable-set)]) x)
      (for/list ([(x i) (in-indexed (set 'a))]) (list x i))
      (sequence->list (in-sequences (set 1) (set) (in-hash-keys (hash 2 3))))
      (for/list ([x (in-cycle (set 5))] [i 3]) x) (sequence->list (sequence-map - (set 1)))
      (stream->list (sequence->stream (in-set (set 4))))
      (for/list ([(a b) (in-parallel (set 1) (set 2))]) (+ a b)))
