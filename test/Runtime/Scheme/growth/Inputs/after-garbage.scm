;; Allocates much, and then checks one list again and again. Each raise ends a nursery.
(define items (iota 10000))
(define sink #f)
(do ([turn 0 (+ turn 1)]) ((= turn 100000)) (set! sink (make-vector 1000 turn)))
(display (do ([turn 0 (+ turn 1)] [count 0 (if (guard (answer (#t answer)) (raise (list? items))) (+ count 1) count)])
             ((= turn 5000) count)))
